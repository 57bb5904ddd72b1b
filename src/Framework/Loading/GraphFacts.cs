namespace BspGraph;

/// <summary>What a loaded graph turned out to be.</summary>
public sealed record GraphFacts
{
    /// <summary>The number of vertices.</summary>
    public long Vertices { get; init; }

    /// <summary>
    /// The number of edges, or of arcs if the graph is directed. A loop is one edge, and so is a repeated pair.
    /// </summary>
    public long Edges { get; init; }

    /// <summary>Whether edges have a direction.</summary>
    public bool Directed { get; init; }

    /// <summary>Whether edges have weights.</summary>
    public bool Weighted { get; init; }

    /// <summary>Whether the ids are text. Programs then see each vertex's rank in text order as its id.</summary>
    public bool TextIds { get; init; }

    /// <summary>The number of edges from a vertex to itself.</summary>
    public long Loops { get; init; }

    /// <summary>The number of entries that repeated an earlier pair.</summary>
    public long Repeats { get; init; }

    /// <summary>What the source understood, such as <c>format</c> and <c>columns</c>.</summary>
    public IReadOnlyDictionary<string, string> Details { get; init; } = new Dictionary<string, string>();

    /// <summary>Choices made on the way that the user should hear of.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>Those of the <see cref="Notes"/> that doubt whether this is the graph that was meant.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];
}
