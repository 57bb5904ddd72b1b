using BspGraph.Jobs;

namespace BspGraph.Formats.Tests;

/// <summary>Loads a file on several ranks that exchange their edges, as workers do.</summary>
internal sealed class RankedLoad : IJobCatalog, IJobListener
{
    private GraphFacts? _facts;
    private string? _spelled;

    public static GraphFacts FactsOf(string path, int ranks) => Run(path, ranks, export: false)._facts!;

    public static string Spell(string path, int ranks) => Run(path, ranks, export: true)._spelled!;

    public GraphSource OpenGraph(GraphSpec graph) => GraphFile.Open(graph);

    public VertexProgram CreateProgram(TaskSpec task) => throw new NotSupportedException();

    public void Loaded(GraphFacts facts, double seconds) => _facts = facts;

    public void GraphExported(ExportedGraph graph)
    {
        using var whole = graph.Open();
        _spelled = GraphFiles.Spell(whole);
    }

    public void Warn(string message) => Assert.Fail(message);

    public void TaskFinished(int task, TaskReport report, IEnumerable<Table> rows) => Assert.Fail("The job has no task.");

    private static RankedLoad Run(string path, int ranks, bool export)
    {
        var load = new RankedLoad();
        var job = new JobSpec { Graph = GraphFile.WithCompanions(new GraphSpec(path)), ExportGraph = export };
        new InProcessRunner(load, ranks, threads: 1).Run(job, load, TestContext.Current.CancellationToken);
        return load;
    }
}
