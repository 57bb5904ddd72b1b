using System.Runtime.CompilerServices;

namespace BspGraph.Programs;

/// <summary>The options of <see cref="MiniVite"/>.</summary>
public sealed record MiniViteOptions
{
    /// <summary>The run ends with the first iteration that raises miniVite's figure by less than this.</summary>
    [Option("The run ends with the first iteration that raises miniVite's figure by less than this.", Min = 1e-15, Max = 1)]
    public double Threshold { get; init; } = 1e-6;
}

/// <summary>
/// The kernel of the miniVite benchmark (Ghosh and others, 2018): Louvain's first level, with all vertices deciding at once from
/// the last iteration's state. It reports miniVite's figure and iteration count beside the true modularity. A vertex's value is
/// its community before the latest moves, since those of the last iteration did not pay and are dropped.
/// </summary>
[Program("minivite", "The miniVite benchmark: one level of Louvain, all vertices moving at once.",
    Undirected = true, Weights = WeightUse.NonNegative, FindsCommunities = true)]
public sealed class MiniVite(MiniViteOptions options) : VertexProgram<long, NoMessage>
{
    private readonly Labels _community = new(wakes: false);
    private readonly KeyedSum _volume = new();
    private readonly KeyedSum _size = new();
    private readonly Counter _inside = new();
    private readonly ExactSum _sum = new();

    // Volumes and inside weight count whole units, so that they add up exactly. A unit is a power of two.
    private double _unitsPerWeight;
    private double _sharePerUnit;

    /// <inheritdoc/>
    protected override void Coordinate(Master master)
    {
        Prepare(master);
        master.Phase = "moving";
        double expected = MeasureExpectedShare(master);
        double printed = -1;
        for (int iteration = 1; ; iteration++)
        {
            master.RunSuperstep();
            double inside = _inside.Value * _sharePerUnit;
            master.Report("modularity", inside - expected);
            master.Report("iterations", iteration);

            // miniVite sets the inside weight from before the moves against the volumes from after them.
            expected = MeasureExpectedShare(master);
            double figure = Math.Abs(inside - expected);
            if (figure - printed < options.Threshold)
            {
                return;
            }

            master.Report("minivite_modularity", printed = figure);
        }
    }

    /// <summary>Moves the vertex to the neighbouring community with the largest gain.</summary>
    protected override void Compute(Vertex vertex)
    {
        Tally tally = _community.Tally(vertex);
        (Label home, double weightHome) = tally.Own;
        double degree = vertex.WeightedDegree;
        long volume = UnitsOf(degree);
        long volumeHome = tally.Count == 0 ? 0 : _volume[home] - volume;

        // This pass has no branch that waits for a volume, so their reads from memory overlap.
        double outside = 0;
        double bestGain = 0;
        foreach ((Label label, double weight) in tally)
        {
            outside += weight;
            bestGain = double.MaxNative(bestGain, GainOf(label, weight - weightHome, degree, volumeHome));
        }

        Label best = home;
        if (bestGain > 0)
        {
            foreach ((Label label, double weight) in tally)
            {
                if (GainOf(label, weight - weightHome, degree, volumeHome) == bestGain && (best == home || label.Id < best.Id))
                {
                    best = label;
                }
            }
        }

        vertex.Value = home.Id;
        _inside.Add(vertex, UnitsOf(degree - outside));

        // Two lone vertices would swap places for ever, so only the one with the greater label moves.
        if (best != home && !(volumeHome == 0 && best.Id > home.Id && _size[home] == 1 && _size[best] == 1))
        {
            _community.Publish(vertex, best);
            _volume.Add(vertex, home, -volume);
            _volume.Add(vertex, best, volume);
            _size.Add(vertex, home, -1);
            _size.Add(vertex, best, 1);
        }
    }

    /// <inheritdoc/>
    protected override void Output(Columns columns) => columns.AddCommunities("community", community => community);

    /// <summary>Half of miniVite's gain, rounded at the same steps, so that the same gains tie.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double GainOf(Label label, double weightGained, double degree, long volumeHome) =>
        weightGained - (degree * (_volume[label] - volumeHome) * _sharePerUnit);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long UnitsOf(double weight) => (long)(weight * _unitsPerWeight);

    private void Prepare(Master master)
    {
        master.Phase = "starting";
        master.RunSuperstep(vertex => _sum.Add(vertex, vertex.WeightedDegree));
        double total = double.IsFinite(_sum.Value)
            ? _sum.Value
            : throw new InputException("The weights add up to more than 1e308.");
        _unitsPerWeight = master.Weighted && total > 0 ? Math.ScaleB(1, Math.Min(1000, 60 - Math.ILogB(total))) : 1;
        _sharePerUnit = total > 0 ? 1 / (total * _unitsPerWeight) : 0;
        master.RunSuperstep(vertex =>
        {
            vertex.Value = vertex.Id;
            _volume.Add(vertex, _community.Of(vertex), UnitsOf(vertex.WeightedDegree));
            _size.Add(vertex, _community.Of(vertex), 1);
        });
    }

    /// <summary>
    /// Σ (a / 2m)². Each community is counted by the vertex that it is named after, whether or not that is still a member.
    /// </summary>
    private double MeasureExpectedShare(Master master)
    {
        master.RunSuperstep(vertex =>
        {
            double volume = _volume[_community.NamedAfter(vertex)];
            if (volume != 0)
            {
                _sum.Add(vertex, volume * volume);
            }
        });
        return _sum.Value * _sharePerUnit * _sharePerUnit;
    }
}
