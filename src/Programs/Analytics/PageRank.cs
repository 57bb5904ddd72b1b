namespace BspGraph.Programs;

/// <summary>The options of <see cref="PageRank"/>.</summary>
public sealed record PageRankOptions
{
    /// <summary>The exact number of iterations. If null, they go on until the ranks converge.</summary>
    [Option("Run exactly this many iterations. By default they go on until the ranks converge.", Min = 0)]
    public int? Iterations { get; init; }

    /// <summary>The chance that the walker follows an edge, and does not jump to any vertex.</summary>
    [Option("The chance that the walker follows an edge, and does not jump to any vertex.", Min = 0, Max = 1)]
    public double Damping { get; init; } = 0.85;

    /// <summary>The ranks have converged when an iteration changes them by at most this much in total.</summary>
    [Option("The ranks have converged when an iteration changes them by at most this much in total.", Min = 1e-14)]
    public double Tolerance { get; init; } = 1e-9;
}

/// <summary>
/// PageRank (Brin and Page, 1998), as LDBC Graphalytics defines it. A vertex shares its rank evenly over its out-edges, or over
/// all vertices if it has none. The ranks add up to 1.
/// </summary>
[Program("pagerank", "The share of its time that a random walker spends at each vertex.", WeightUse.Ignored, Revision = 1)]
public sealed class PageRank(PageRankOptions options) : VertexProgram<double, NoMessage>
{
    private readonly Published<double> _share = new(wakes: false);
    private readonly ExactSum _stranded = new();
    private readonly ExactSum _change = new();

    /// <inheritdoc/>
    protected override void Compute(Vertex vertex)
    {
        double even = 1.0 / vertex.VertexCount;
        double rank = vertex.Superstep == 0
            ? even
            : ((1 - options.Damping) * even) + (options.Damping * (_share.Sum(vertex) + (_stranded.Value * even)));

        _change.Add(vertex, Math.Abs(rank - vertex.Value));
        vertex.Value = rank;
        if (vertex.Degree == 0)
        {
            _stranded.Add(vertex, rank);
        }
        else
        {
            _share.Publish(vertex, rank / vertex.Degree);
        }
    }

    /// <inheritdoc/>
    protected override void Coordinate(Master master)
    {
        do
        {
            master.RunSuperstep();
            master.Converged = _change.Value <= options.Tolerance;
            master.Report("iterations", master.Supersteps - 1);
        }
        while (options.Iterations is { } iterations ? master.Supersteps <= iterations : !master.Converged);
    }

    /// <inheritdoc/>
    protected override void Output(Columns columns) => columns.Add("rank", rank => rank);
}
