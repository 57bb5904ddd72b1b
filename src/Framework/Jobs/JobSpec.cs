namespace BspGraph.Jobs;

/// <summary>One graph, loaded once, and the programs to run on it. Plain data, so that it can be sent and stored.</summary>
internal sealed record JobSpec
{
    public required GraphSpec Graph { get; init; }

    public IReadOnlyList<TaskSpec> Tasks { get; init; } = [];

    public string Partitioner { get; init; } = "balanced";

    /// <summary>A given worker for each vertex, in place of a partitioner. Without vertices, its labels go in id order.</summary>
    public VertexLabels? Partition { get; init; }

    public RunSettings Settings { get; init; } = new();

    /// <summary>Whether the client wants the loaded graph back, before the first task.</summary>
    public bool ExportGraph { get; init; }

    /// <summary>Whether the client wants each vertex's worker, before the first task.</summary>
    public bool ExportPartition { get; init; }
}

/// <summary>A path or a generator, and how to read it.</summary>
internal sealed record GraphSpec(string Location)
{
    /// <summary>The reader's options, by flag name without the dashes.</summary>
    public IReadOnlyDictionary<string, string> Options { get; init; } = new Dictionary<string, string>();

    /// <summary>Further files that the reader opens, such as <c>vertices</c>, by flag name.</summary>
    public IReadOnlyDictionary<string, string> Files { get; init; } = new Dictionary<string, string>();

    /// <summary>Set when <see cref="Location"/> is an uploaded or spooled copy.</summary>
    public string? DisplayName { get; init; }

    /// <summary>What messages call the input.</summary>
    public string Name => DisplayName ?? Location;

    public LoadOptions Load { get; init; } = new();
}

/// <summary>One run of one program.</summary>
internal sealed record TaskSpec(string Program)
{
    public long Seed { get; init; } = 1;

    /// <summary>The program's options, by flag name without the dashes.</summary>
    public IReadOnlyDictionary<string, string> Options { get; init; } = new Dictionary<string, string>();

    /// <summary>The options whose values are labels.</summary>
    public IReadOnlyDictionary<string, VertexLabels> Inputs { get; init; } = new Dictionary<string, VertexLabels>();

    /// <summary>Options that take their value from a figure of an earlier task.</summary>
    public IReadOnlyList<FigureLink> Links { get; init; } = [];

    /// <summary>Whether the client wants the result's rows.</summary>
    public bool WantsRows { get; init; } = true;

    /// <summary>Whether the client wants <see cref="TaskReport.History"/>.</summary>
    public bool WantsHistory { get; init; }
}

internal sealed record FigureLink(string Option, int Task, string Figure);
