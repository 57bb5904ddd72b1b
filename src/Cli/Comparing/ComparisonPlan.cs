using BspGraph.Jobs;

namespace BspGraph.Cli.Comparing;

/// <summary>The tasks of a comparison: one for each program and seed.</summary>
internal sealed class ComparisonPlan
{
    public const string FluidC = "fluidc";
    private const string Louvain = "louvain";
    private const string CountFigure = "communities";

    private readonly List<TaskSpec> _tasks = [];
    private readonly long? _k;
    private readonly string _kSource;

    /// <param name="programs">Each program with its options, and the first seed.</param>
    /// <param name="runs">How many seeds.</param>
    /// <param name="trueCommunities">How many communities the truth has, if there is one.</param>
    public ComparisonPlan(IReadOnlyList<TaskSpec> programs, int runs, int? trueCommunities)
    {
        Programs = [.. programs.Select(program => program.Program)];
        TaskSpec? fluid = programs.FirstOrDefault(program => program.Program == FluidC);
        string? given = fluid?.Options.GetValueOrDefault("k");
        _k = given is null ? trueCommunities : Flags.ParseInteger("--k", given, 1, int.MaxValue);
        _kSource = given is not null ? "option" : trueCommunities is not null ? "truth" : Louvain;

        // The first task is Louvain's, where FluidC waits for its count. If nobody asked for Louvain, it runs unseen.
        if (fluid is not null && _k is null && !Programs.Contains(Louvain))
        {
            _tasks.Add(new TaskSpec(Louvain) { Seed = fluid.Seed, WantsRows = false });
        }

        foreach (TaskSpec program in programs.OrderBy(program => program.Program != Louvain))
        {
            TaskSpec task = program.Program == FluidC ? WithK(program) : program;
            _tasks.AddRange(Enumerable.Range(0, runs).Select(run => task with { Seed = unchecked(task.Seed + run) }));
        }
    }

    /// <summary>In the user's order.</summary>
    public IReadOnlyList<string> Programs { get; }

    public IReadOnlyList<TaskSpec> Tasks => _tasks;

    /// <summary>The indexes of a program's tasks, by seed.</summary>
    public int[] TasksOf(string program) => [.. Enumerable.Range(0, _tasks.Count).Where(task => _tasks[task].Program == program)];

    public FluidCount? FluidCount(IReadOnlyList<TaskReport> reports) =>
        Programs.Contains(FluidC) ? new FluidCount(_k ?? (long)reports[0].Run.Figures[CountFigure], _kSource) : null;

    private TaskSpec WithK(TaskSpec fluid) => _k is { } k
        ? fluid with { Options = new Dictionary<string, string>(fluid.Options) { ["k"] = $"{k}" } }
        : fluid with { Links = [new FigureLink("k", 0, CountFigure)] };
}
