namespace BspGraph;

/// <summary>How the edges of a <see cref="GraphSource"/> become a graph.</summary>
public sealed record LoadOptions
{
    /// <summary>Whether a directed source is read as undirected.</summary>
    public bool Undirected { get; init; }

    /// <summary>Which weights are kept, and which refused.</summary>
    public WeightUse Weights { get; init; }

    /// <summary>What the weights of a repeated pair come to.</summary>
    public RepeatRule Repeats { get; init; }

    /// <summary>The threads to load with. By default, one for each core.</summary>
    public int? Threads { get; init; }

    /// <summary>Whether a single rank keeps <see cref="Loading.LoadedGraph.Mentions"/>.</summary>
    internal bool CountsMentions { get; init; }
}
