using BspGraph.Jobs;

namespace BspGraph.Cli.Scoring;

/// <summary>Takes a job's graph, and matches the truth with it at once, so that a wrong file costs no run.</summary>
internal class GraphListener(JobSpec job, TruthSource? truth) : ConsoleListener(job)
{
    private Graph? _graph;

    public Graph Graph => _graph ?? throw new InvalidOperationException("The job has not exported its graph.");

    public NamedCover? Truth { get; private set; }

    public override void GraphExported(ExportedGraph graph)
    {
        // A job that resumes exports the same graph again.
        _graph ??= graph.Open();
        Truth ??= truth?.MatchWith(_graph);
    }

    public override void Dispose()
    {
        _graph?.Dispose();
        base.Dispose();
    }
}
