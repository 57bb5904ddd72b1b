using System.Runtime.CompilerServices;

namespace BspGraph.Programs;

/// <summary>The options of <see cref="MiniVite"/>.</summary>
public sealed record MiniViteOptions
{
    /// <summary>The run ends with the first iteration that raises miniVite's figure by less than this.</summary>
    [Option("The run ends with the first iteration that raises miniVite's figure by less than this.", Min = 1e-15, Max = 1)]
    public double Threshold { get; init; } = 1e-6;
}

/// <summary>A vertex's state in <see cref="MiniVite"/>.</summary>
/// <param name="Before">Its community before the latest moves. The last ones did not pay, so this is the result.</param>
/// <param name="After">Its community after them.</param>
/// <param name="Inside">Its weight to the community of <paramref name="Before"/>, in the program's units.</param>
public readonly record struct MiniViteValue(long Before, long After, long Inside);

/// <summary>
/// The kernel of the miniVite benchmark (Ghosh and others, 2018): Louvain's first level, with all vertices deciding at once from
/// the last iteration's state. It reports miniVite's figure and iteration count beside the true modularity. A vertex that would
/// stay whatever the volumes sleeps until a neighbour moves, which changes no decision.
/// </summary>
[Program("minivite", "The miniVite benchmark: one level of Louvain, all vertices moving at once.",
    WeightUse.NonNegative, Undirected = true, FindsCommunities = true)]
public sealed class MiniVite(MiniViteOptions options) : VertexProgram<MiniViteValue, NoMessage>
{
    private readonly Labels _community = new() { WakesAlike = true };
    private readonly KeyedSum _volume = new();
    private readonly Published<long> _ownVolume = new(wakes: false);
    private readonly Counter _insideGained = new();
    private readonly ExactSum _totalDegree = new();

    // Volumes and inside weight count whole units, so that they add up exactly. A unit is a power of two.
    private double _unitsPerWeight;
    private double _sharePerUnit;

    // Sleeping vertices rely on no community's volume exceeding this.
    private double _volumeBound;

    /// <inheritdoc/>
    protected override void Coordinate(Master master)
    {
        Prepare(master);
        master.Phase = "moving";
        double expected = MeasureExpectedShare(master);
        (long insideUnits, double printed) = (0, -1);
        for (int iteration = 1; ; iteration++)
        {
            master.RunSuperstep();
            double inside = (insideUnits += _insideGained.Value) * _sharePerUnit;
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
        (double outside, double heaviest) = (0, double.NegativeInfinity);
        foreach (LabelWeight entry in tally)
        {
            (outside, heaviest) = (outside + entry.Weight, double.MaxNative(heaviest, entry.Weight));
        }

        (long community, long inside) = (vertex.Value.After, UnitsOf(degree - outside));
        _insideGained.Add(vertex, inside - vertex.Value.Inside);
        if (heaviest - weightHome + (degree * _volumeBound * _sharePerUnit) < 0)
        {
            vertex.Value = new MiniViteValue(community, community, inside);
            vertex.VoteToHalt();
            return;
        }

        long volume = VolumeOf(vertex);
        long volumeHome = _volume[home] - volume;
        Label best = BestOf(tally, degree, volumeHome);

        // Two lone vertices would swap places for ever, so only the one with the greater label moves.
        bool moves = best != home && !(volumeHome == 0 && best.Id > community && IsLone(vertex, best));
        vertex.Value = new MiniViteValue(community, moves ? best.Id : community, inside);
        if (moves)
        {
            _community.Publish(vertex, best);
            _volume.Add(vertex, home, -volume);
            _volume.Add(vertex, best, volume);
        }
    }

    /// <inheritdoc/>
    protected override void Output(Columns columns) => columns.AddCommunities("community", value => value.Before);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Label BestOf(Tally tally, double degree, long volumeHome)
    {
        (Label home, double weightHome) = tally.Own;
        (double mostRelief, double bestGain) = (degree * volumeHome * _sharePerUnit, 0);
        Label best = home;
        foreach ((Label label, double weight) in tally)
        {
            // No community gains more than an empty one would, which spares most reads of a volume.
            if (weight - weightHome + mostRelief < bestGain)
            {
                continue;
            }

            // Half of miniVite's gain, rounded at the same steps, so that the same gains tie.
            double gain = weight - weightHome - (degree * (_volume[label] - volumeHome) * _sharePerUnit);
            if (gain > bestGain || (gain == bestGain && best != home && label.Id < best.Id))
            {
                best = label;
                bestGain = gain;
            }
        }

        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long UnitsOf(double weight) => (long)(weight * _unitsPerWeight);

    /// <summary>At least one unit for a vertex with an edge, so that a community's volume shows whether it has company.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long VolumeOf(Vertex vertex) => Math.Max(UnitsOf(vertex.WeightedDegree), Math.Min(vertex.Degree, 1));

    /// <summary>Whether a neighbouring community has one member only.</summary>
    private bool IsLone(Vertex vertex, Label community)
    {
        foreach (Edge edge in vertex.Edges)
        {
            if (_community[edge] == community)
            {
                return _ownVolume[edge] == _volume[community];
            }
        }

        return false;
    }

    private void Prepare(Master master)
    {
        master.Phase = "starting";
        master.RunSuperstep(vertex => _totalDegree.Add(vertex, vertex.WeightedDegree));
        double total = double.IsFinite(_totalDegree.Value)
            ? _totalDegree.Value
            : throw new InputException("The weights add up to more than 1e308.");
        _unitsPerWeight = master.Weighted && total > 0 ? Math.ScaleB(1, Math.Min(1000, 60 - Math.ILogB(total))) : 1;
        _sharePerUnit = total > 0 ? 1 / (total * _unitsPerWeight) : 0;
        master.RunSuperstep(vertex =>
        {
            vertex.Value = new MiniViteValue(vertex.Id, vertex.Id, 0);
            _volume.Add(vertex, _community.Of(vertex), VolumeOf(vertex));
            _ownVolume.Publish(vertex, VolumeOf(vertex));
        });
    }

    /// <summary>Σ (a / 2m)². Its root also bounds each volume, and the sleepers wake if it outgrows their bound.</summary>
    private double MeasureExpectedShare(Master master)
    {
        double squares = master.SumOfSquares(_volume);
        if (Math.Sqrt(squares) * 1.01 > _volumeBound)
        {
            _volumeBound = 2 * Math.Sqrt(squares);
            master.WakeAll();
        }

        return squares * _sharePerUnit * _sharePerUnit;
    }
}
