using System.Runtime.Intrinsics;

namespace BspGraph.Programs;

/// <summary>The options of <see cref="Betweenness"/>.</summary>
public sealed record BetweennessOptions
{
    /// <summary>How many random sources give an estimate. If null, all vertices are sources and the result is exact.</summary>
    [Option("Estimate from this many random sources. By default all vertices are sources, and the result is exact.", Min = 1)]
    public int? Samples { get; init; }
}

/// <summary>A vertex's value in <see cref="Betweenness"/>.</summary>
public record struct BetweennessValue
{
    /// <summary>
    /// Over all pairs of other vertices, the sum of the shares of their shortest paths that pass through this one.
    /// </summary>
    public double Centrality { get; internal set; }

    /// <summary>The number of edges from each of the current sources, or 0 if there is no path.</summary>
    internal Vector512<double> Depth { get; set; }
}

/// <summary>
/// Betweenness centrality (Brandes, 2001), unweighted and not normalised. A search from each source counts shortest paths on its
/// way out, and shares credit for them on its way back. Eight searches run together, one in each element of a vector.
/// </summary>
[Program("betweenness", "How many shortest paths pass through each vertex, exactly or from sampled sources.",
    WeightUse.Ignored, Revision = 1)]
public sealed class Betweenness(BetweennessOptions options) : VertexProgram<BetweennessValue, NoMessage>
{
    private readonly Collector<(ulong Lot, long Id)> _drawn = new() { Limit = options.Samples ?? int.MaxValue };
    private readonly Published<Vector512<double>> _paths = new();
    private readonly Published<Vector512<double>> _creditPerPath = new(wakes: false);
    private (ulong Lot, long Id)[] _sources = [];
    private int _depth;
    private double _scale;

    /// <inheritdoc/>
    protected override void Coordinate(Master master)
    {
        master.RunSuperstep(vertex => _drawn.Add(vertex, (options.Samples == null ? 0 : vertex.Random(), vertex.Id)));
        (ulong Lot, long Id)[] drawn = _drawn.Value.ToArray();

        // An undirected path is found from both of its ends.
        _scale = (master.Directed ? 1 : 0.5) * master.VertexCount / drawn.Length;
        int done = 0;
        foreach ((ulong Lot, long Id)[] sources in drawn.Chunk(Vector512<double>.Count))
        {
            _sources = sources;
            master.RunOnAll(Start);
            for (_depth = 1; !master.Halted; _depth++)
            {
                master.RunSuperstep();
            }

            master.WakeAll();
            while (--_depth > 0)
            {
                master.RunSuperstep(ShareCredit);
            }

            master.Report("sources", done += sources.Length);
        }
    }

    /// <summary>Counts the shortest paths from the sources that reach the vertex for the first time.</summary>
    protected override void Compute(Vertex vertex)
    {
        Vector512<double> arriving = default;
        foreach (Edge edge in vertex.InEdges)
        {
            arriving += _paths[edge];
        }

        Vector512<double> isNew = Vector512.IsZero(_paths.Of(vertex)) & ~Vector512.IsZero(arriving);
        if (Vector512.EqualsAny(arriving & isNew, Vector512.Create(double.PositiveInfinity)))
        {
            throw new OverflowException("More than 1e308 shortest paths lead to this vertex.");
        }

        vertex.Value.Depth += isNew & Vector512.Create((double)_depth);
        _paths.Publish(vertex, _paths.Of(vertex) + (isNew & arriving));
        vertex.VoteToHalt();
    }

    /// <inheritdoc/>
    protected override void Output(Columns columns) => columns.Add("betweenness", value => value.Centrality);

    // All stay awake, since a source wakes nobody if its paths happen to equal those that the last searches left it.
    private void Start(Vertex vertex)
    {
        Vector512<double> paths = default;
        for (int search = 0; search < _sources.Length; search++)
        {
            paths = _sources[search].Id == vertex.Id ? paths.WithElement(search, 1) : paths;
        }

        vertex.Value.Depth = default;
        _paths.Publish(vertex, paths);
        _creditPerPath.Publish(vertex, default);
    }

    // Only deeper vertices have published credit so far, so the out-neighbours that have any are the successors.
    private void ShareCredit(Vertex vertex)
    {
        Vector512<double> isDue = Vector512.Equals(vertex.Value.Depth, Vector512.Create((double)_depth));
        if (Vector512.AnyWhereAllBitsSet(isDue))
        {
            Vector512<double> credit = default;
            foreach (Edge edge in vertex.Edges)
            {
                credit += _creditPerPath[edge];
            }

            Vector512<double> dependency = isDue & (_paths.Of(vertex) * credit);
            Vector512<double> perPath = isDue & ((Vector512<double>.One + dependency) / _paths.Of(vertex));
            _creditPerPath.Publish(vertex, _creditPerPath.Of(vertex) + perPath);

            // One by one, since the order within a vector's sum may depend on the processor.
            for (int search = 0; search < _sources.Length; search++)
            {
                vertex.Value.Centrality += _scale * dependency[search];
            }
        }
    }
}
