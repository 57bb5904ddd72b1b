using BspGraph.Jobs;

namespace BspGraph.Formats.Tests;

/// <summary>Loads a file on several ranks that exchange their edges, as workers do.</summary>
internal sealed class RankedLoad(ReadOptions? options = null) : IJobCatalog, IJobListener
{
    private GraphFacts? _facts;
    private Graph? _whole;
    private string? _spelled;
    private string? _owners;

    private bool KeepsGraph { get; init; }

    public static GraphFacts FactsOf(string path, int ranks) => Run(path, ranks, export: false)._facts!;

    public static string Spell(string path, int ranks) => Run(path, ranks, export: true)._spelled!;

    public static Graph Whole(string path, int ranks)
    {
        var load = new RankedLoad { KeepsGraph = true };
        var job = new JobSpec { Graph = new(path), ExportGraph = true };
        new InProcessRunner(load, ranks, threads: 2).Run(job, load, TestContext.Current.CancellationToken);
        return load._whole!;
    }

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

    /// <summary>The graph, and each vertex with its rank.</summary>
    public static (string Graph, string Owners) Place(string path, ReadOptions options, int ranks, string partitioner)
    {
        var load = new RankedLoad(options);
        var job = new JobSpec { Graph = new(path), Partitioner = partitioner, ExportGraph = true, ExportPartition = true };
        new InProcessRunner(load, ranks, threads: 2).Run(job, load, TestContext.Current.CancellationToken);
        return (load._spelled!, load._owners!);
    }

    public GraphSource OpenGraph(GraphSpec graph) =>
        options is null ? GraphFile.Open(graph) : GraphFile.Open(graph.Location, options);

    public void PartitionExported(IEnumerable<Table> rows) => _owners = string.Join(' ', rows.SelectMany(table =>
        Enumerable.Range(0, table.RowCount)
            .Select(row => $"{table.Columns[0].Values.GetValue(row)}:{table.Columns[1].Values.GetValue(row)}")));

    public VertexProgram CreateProgram(TaskSpec task) => throw new NotSupportedException();

    public void Loaded(GraphFacts facts, double seconds) => _facts = facts;

    public void GraphExported(ExportedGraph graph)
    {
        if (KeepsGraph)
        {
            _whole = graph.Open();
            return;
        }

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
