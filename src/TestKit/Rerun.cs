using System.Globalization;
using BspGraph.Jobs;
using BspGraph.Running;

namespace BspGraph.TestKit;

/// <summary>One run under a variation, down the paths that a cluster takes, and what it gave.</summary>
internal sealed class Rerun(Graph graph, Func<VertexProgram> createProgram) : IJobCatalog, IJobListener
{
    private readonly List<string[]> _rows = [];
    private RunReport _report = new();

    public void Run(ProgramAttribute? wants, Variation variation, RunOptions options, EngineProbe probe)
    {
        var job = new JobSpec
        {
            Graph = new GraphSpec("the test's graph")
            {
                Load = wants is null
                    ? new()
                    : new() { Undirected = wants.Undirected, Weights = wants.Weights, Repeats = wants.Repeats },
            },
            Tasks = [new TaskSpec(wants?.Name ?? "the program") { Seed = options.Seed }],
            Partitioner = variation.Partitioner,
            Settings = options.Settings,
        };
        new InProcessRunner(this, variation.Workers, variation.Threads) { Probe = probe }.Run(job, this, CancellationToken.None);
    }

    /// <summary>Compares what a user would get: the rows, the number of supersteps and the figures.</summary>
    public Difference? FindDifference(Table table, RunReport report)
    {
        long end = Math.Min(report.Supersteps, _report.Supersteps);
        if (report.Supersteps != _report.Supersteps)
        {
            return new(end, null, $"The first run took {report.Supersteps} supersteps, and the second {_report.Supersteps}.");
        }

        List<string[]> rows = [.. RowsOf(table)];
        for (int row = 0; row < Math.Max(rows.Count, _rows.Count); row++)
        {
            (string[] first, string[] second) = (rows.ElementAtOrDefault(row) ?? [], _rows.ElementAtOrDefault(row) ?? []);
            if (!first.SequenceEqual(second))
            {
                string vertex = first.Concat(second).First();
                return new(
                    end,
                    vertex,
                    $"The results differ at vertex {vertex}: ({string.Join(", ", first)}) and ({string.Join(", ", second)}).");
            }
        }

        (string firstFigures, string secondFigures) = (FiguresOf(report), FiguresOf(_report));
        return firstFigures == secondFigures
            ? null
            : new(end, null, $"The figures differ: ({firstFigures}) and ({secondFigures}).");
    }

    public GraphSource OpenGraph(GraphSpec spec) => graph.AsSource();

    public VertexProgram CreateProgram(TaskSpec task)
    {
        lock (_rows)
        {
            return createProgram();
        }
    }

    public void Loaded(GraphFacts facts, double seconds)
    {
    }

    public void Warn(string message)
    {
    }

    public void TaskFinished(int task, TaskReport report, IEnumerable<Table> rows)
    {
        _report = report.Run;
        _rows.AddRange(rows.SelectMany(RowsOf));
    }

    private static IEnumerable<string[]> RowsOf(Table table) => Enumerable.Range(0, table.RowCount)
        .Select(row => table.Columns
            .Select(column => Convert.ToString(column.Values.GetValue(row), CultureInfo.InvariantCulture)!)
            .ToArray());

    private static string FiguresOf(RunReport report) => string.Join(", ", report.Figures
        .OrderBy(figure => figure.Key, StringComparer.Ordinal)
        .Select(figure => FormattableString.Invariant($"{figure.Key} {figure.Value}")));
}
