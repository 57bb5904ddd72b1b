namespace BspGraph.Formats;

/// <summary>How to read a graph file. What is left unset is worked out from the file.</summary>
public sealed record ReadOptions
{
    /// <summary>The format's name, such as <c>edges</c>, <c>mtx</c> or <c>graphml</c>.</summary>
    public string? Format { get; init; }

    /// <summary>Whether edges have a direction, in a format that does not say.</summary>
    public bool Directed { get; init; }

    /// <summary>A file with one vertex on each line, for vertices that no edge names.</summary>
    public string? VerticesPath { get; init; }

    /// <summary>The columns of an edge's two ends, by name or by number from 1, such as <c>from,to</c>.</summary>
    public string? Columns { get; init; }

    /// <summary>The column or edge attribute that holds the weight.</summary>
    public string? WeightColumn { get; init; }

    /// <summary>The character between fields. A space stands for any run of spaces and tabs.</summary>
    public char? Separator { get; init; }

    /// <summary>Whether a table's first row names its columns.</summary>
    public bool? Header { get; init; }

    /// <summary>Whether weights are written <c>1,5</c> and not <c>1.5</c>.</summary>
    public bool? DecimalComma { get; init; }

    /// <summary>The text encoding, such as <c>windows-1251</c>. A byte-order mark overrides it.</summary>
    public string? Encoding { get; init; }

    /// <summary>Whether quoted fields may hold line breaks, though none does near the top of the file.</summary>
    public bool Multiline { get; init; }

    /// <summary>
    /// What stands for a missing vertex in a table, with commas between, such as <c>NA,null</c>. A row with such an end, or an
    /// empty one, is then no edge.
    /// </summary>
    public string? Missing { get; init; }

    /// <summary>Whether an edge's two ends are of different kinds, to be named <c>left:ID</c> and <c>right:ID</c>.</summary>
    public bool Bipartite { get; init; }

    /// <summary>Whether a compressed file may unpack to any size.</summary>
    public bool UnlimitedExpansion { get; init; }
}
