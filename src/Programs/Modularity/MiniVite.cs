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
/// <param name="Inside">Its weight to the others in the community of <paramref name="Before"/>, in the program's units.</param>
public readonly record struct MiniViteValue(long Before, long After, long Inside);

/// <summary>
/// The kernel of the miniVite benchmark (Ghosh and others, 2018): Louvain's first level, with all vertices deciding at once from
/// the last iteration's state. It reports miniVite's figure and iteration count beside the true modularity. A vertex that would
/// stay whatever the volumes sleeps until a neighbour moves, which changes no decision.
/// </summary>
[Program("minivite", "The miniVite benchmark: one level of Louvain, all vertices moving at once.",
    WeightUse.NonNegative, Undirected = true, FindsCommunities = true, Revision = 1)]
public sealed class MiniVite(MiniViteOptions options) : VertexProgram<MiniViteValue, NoMessage>
{
    private readonly Labels _community = new() { WakesAlike = true };
    private readonly KeyedSum _volume = new();
    private readonly Published<long> _ownVolume = new(wakes: false);
    private readonly Counter _insideGained = new();
    private readonly Counter _movedEdges = new();
    private readonly ExactSum _totalDegree = new();
    private VolumeScale _scale;
    private double _sharePerUnit;

    // Sleeping vertices rely on no community's volume exceeding this.
    private double _volumeBound;
    private bool _allAreLone;

    /// <inheritdoc/>
    protected override void Coordinate(Master master)
    {
        Prepare(master);
        master.Phase = "moving";
        (long insideUnits, double printed) = (_insideGained.Value, -1);
        double expected = MeasureExpectedShare(master);
        for (int iteration = 1; ; iteration++)
        {
            Iterate(master, isFirst: iteration == 1);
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
        (double degree, double sharePerUnit) = (_scale.Shift(vertex.WeightedDegree), _scale.Unshift(_sharePerUnit));
        long volume = VolumeOf(vertex);
        long volumeHome = _volume[home] - volume;
        (double mostRelief, double bestGain, double heaviest) = (degree * volumeHome * sharePerUnit, 0, double.NegativeInfinity);
        Label best = home;
        foreach ((Label label, double weight) in tally)
        {
            // No community gains more than an empty one would, which spares most reads of a volume.
            heaviest = double.MaxNative(heaviest, weight);
            if (weight - weightHome + mostRelief < bestGain)
            {
                continue;
            }

            // Half of miniVite's gain, rounded at the same steps, so that the same gains tie.
            double gain = weight - weightHome - (degree * (_volume[label] - volumeHome) * sharePerUnit);
            if (gain >= bestGain && (gain > bestGain || (best != home && label.Id < best.Id)))
            {
                best = label;
                bestGain = gain;
            }
        }

        (long community, long inside) = (vertex.Value.After, _scale.UnitsOf(weightHome));
        _insideGained.Add(vertex, inside - vertex.Value.Inside);
        vertex.Value = new MiniViteValue(community, community, inside);
        if (heaviest - weightHome + (degree * _volumeBound * sharePerUnit) < 0)
        {
            vertex.VoteToHalt();
        }
        else if (best != home)
        {
            Move(vertex, best, volume, isLone: volumeHome == 0);
        }
    }

    /// <inheritdoc/>
    protected override void Output(Columns columns) => columns.AddCommunities("community", value => value.Before);

    private void Move(Vertex vertex, Label to, long volume, bool isLone)
    {
        // Two lone vertices would swap places for ever, so only the one with the greater label moves.
        if (isLone && to.Id > vertex.Value.Before && (_allAreLone || IsLone(vertex, to)))
        {
            return;
        }

        vertex.Value = vertex.Value with { After = to.Id };
        _volume.Add(vertex, _community.Of(vertex), -volume);
        _volume.Add(vertex, to, volume);
        _community.Publish(vertex, to);
        _movedEdges.Add(vertex, vertex.Degree);
    }

    /// <summary>At least one unit for a vertex with an edge, so that a community's volume shows whether it has company.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long VolumeOf(Vertex vertex) => Math.Max(_scale.UnitsOf(vertex.WeightedDegree), Math.Min(vertex.Degree, 1));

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
        if (master.Weighted)
        {
            master.RunSuperstep(vertex => _totalDegree.Add(vertex, vertex.WeightedDegree));
        }

        _scale = new VolumeScale(master.Weighted ? _totalDegree.Value : 2.0 * master.EdgeCount, master.Weighted);
        _sharePerUnit = _scale.PerUnit(1);
        master.RunSuperstep(vertex =>
        {
            vertex.Value = new MiniViteValue(vertex.Id, vertex.Id, 0);
            _volume.Add(vertex, _community.Of(vertex), VolumeOf(vertex));
            _ownVolume.Publish(vertex, VolumeOf(vertex));

            // A loop is inside whatever the vertex does.
            _insideGained.Add(vertex, _scale.UnitsOf(2 * vertex.LoopWeight));
        });
    }

    private void Iterate(Master master, bool isFirst)
    {
        // While many vertices move, waking all afterwards costs less than each waking its neighbours.
        _allAreLone = isFirst;
        _community.Wakes = !isFirst && _movedEdges.Value < 2 * master.VertexCount;
        master.RunSuperstep();
        if (!_community.Wakes)
        {
            master.WakeAll();
        }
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
