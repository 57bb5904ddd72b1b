namespace BspGraph.Programs;

/// <summary>The options of <see cref="Cdlp"/>.</summary>
public sealed record CdlpOptions
{
    /// <summary>The most iterations. They end sooner only if one changes nothing.</summary>
    [Option("The most iterations. They end sooner only if one changes nothing.", Min = 1)]
    public int Iterations { get; init; } = 10;
}

/// <summary>
/// LDBC Graphalytics' label propagation. All vertices at once take the commonest label among their neighbours, and of several the
/// least. In a directed graph a neighbour in both directions counts twice. Labels may flip for ever, which those of lpa cannot.
/// </summary>
[Program("cdlp", "LDBC's synchronous label propagation, for a fixed number of iterations.", WeightUse.Ignored, Revision = 1)]
public sealed class Cdlp(CdlpOptions options) : VertexProgram<long, NoMessage>
{
    private readonly Labels _labels = new(wakes: false);
    private readonly Counter _changes = new();

    /// <inheritdoc/>
    protected override void Compute(Vertex vertex)
    {
        Tally tally = _labels.TallyUnweighted(vertex);
        (Label best, double mostVotes) = tally.Own;
        foreach ((Label label, double votes) in tally)
        {
            if (votes > mostVotes || (votes == mostVotes && label.Id < best.Id))
            {
                best = label;
                mostVotes = votes;
            }
        }

        vertex.Value = best.Id;
        _labels.Publish(vertex, best);
        _changes.Add(vertex, best == tally.Own.Label ? 0 : 1);
    }

    /// <inheritdoc/>
    protected override void Coordinate(Master master)
    {
        do
        {
            master.RunSuperstep();
            master.Converged = _changes.Value == 0;
            master.Report("iterations", master.Supersteps);
        }
        while (master.Supersteps < options.Iterations && !master.Converged);
    }

    /// <inheritdoc/>
    protected override void Output(Columns columns) => columns.AddVertices("community", label => label);
}
