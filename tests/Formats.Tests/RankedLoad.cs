using BspGraph.Jobs;

namespace BspGraph.Formats.Tests;

/// <summary>Loads a file on several ranks that exchange their edges, as workers do.</summary>
internal sealed class RankedLoad : IJobCatalog, IJobListener
{
    private GraphFacts? _facts;
    private string? _spelled;

    public static GraphFacts FactsOf(string path, int ranks) => Run(path, ranks, export: false)._facts!;

    public static string Spell(string path, int ranks) => Run(path, ranks, export: true)._spelled!;

    /// <summary>Loads on one rank and on three, which must agree. The flags are as in <c>"directed missing=NA"</c>.</summary>
    public static (string Graph, string Notes) Everywhere(string path, string flags = "")
    {
        var (alone, shared) = (Run(path, 1, export: true, flags), Run(path, 3, export: true, flags));
        Assert.Equal(alone._spelled, shared._spelled);
        Assert.Equal(alone._facts!.Notes.Order(), shared._facts!.Notes.Order());
        return (alone._spelled!, string.Join('\n', alone._facts.Notes));
    }

    /// <summary>The message with which one rank and three alike refuse the file.</summary>
    public static string Refusal(string path, string flags = "")
    {
        string message = Assert.Throws<InputException>(() => Run(path, 1, export: false, flags)).Message;
        Assert.Equal(message, Assert.Throws<InputException>(() => Run(path, 3, export: false, flags)).Message);
        return message;
    }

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

    private static RankedLoad Run(string path, int ranks, bool export, string flags = "")
    {
        var load = new RankedLoad();
        var options = flags.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(flag => flag.Split('='))
            .ToDictionary(flag => flag[0], flag => flag.Length > 1 ? flag[1] : "true");
        var job =
            new JobSpec { Graph = GraphFile.WithCompanions(new GraphSpec(path) { Options = options }), ExportGraph = export };
        new InProcessRunner(load, ranks, threads: 1).Run(job, load, TestContext.Current.CancellationToken);
        return load;
    }
}
