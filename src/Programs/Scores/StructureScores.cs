namespace BspGraph.Programs.Scores;

/// <summary>What an undirected graph alone says of its communities. A loop adds twice its weight to the degree.</summary>
internal sealed record StructureScores
{
    /// <summary>
    /// Newman's modularity. A vertex in several communities gives each an equal share of itself (Shen and others, 2009), and a
    /// vertex in none is a community of its own.
    /// </summary>
    public required double Modularity { get; init; }

    /// <summary>The share of the edge weight whose ends share a community.</summary>
    public required double Coverage { get; init; }

    /// <summary>
    /// For each community, the weight that leaves it, over the smaller of its degree and the rest's; 0 if that is 0.
    /// </summary>
    public required IReadOnlyList<double> Conductances { get; init; }

    /// <summary>How many communities fall into parts with no edge between them.</summary>
    public required int Disconnected { get; init; }

    /// <summary>Falling.</summary>
    public required IReadOnlyList<int> Sizes { get; init; }

    public required double LargestShare { get; init; }

    public double Conductance => Conductances.Count == 0 ? 0 : Conductances.Average();

    public int SmallestSize => Sizes.Count == 0 ? 0 : Sizes[^1];

    public int LargestSize => Sizes.Count == 0 ? 0 : Sizes[0];

    public double MedianSize => Sizes.Count == 0 ? 0 : (Sizes[(Sizes.Count - 1) / 2] + Sizes[Sizes.Count / 2]) / 2.0;

    public static StructureScores Of(Graph graph, Cover cover, double resolution = 1)
    {
        var walk = new CommunityWalk(graph, cover);
        var sums = new CommunitySums[cover.Count];
        for (int community = 0; community < cover.Count; community++)
        {
            sums[community] = walk.Measure(community);
        }

        CommunitySums[] alone = [.. cover.UncoveredVertices().Select(walk.Alone)];
        double total = sums.Concat(alone).Sum(sum => sum.SharedDegree);
        int[] sizes = cover.FallingSizes();
        return new StructureScores
        {
            Modularity = total == 0
                ? 0
                : sums.Concat(alone).Sum(sum => sum.SharedInside / total - resolution * Math.Pow(sum.SharedDegree / total, 2)),
            Coverage = total == 0 ? 0 : Math.Min(1, sums.Sum(sum => sum.FirstCovered) / total),
            Conductances = Array.ConvertAll(sums, sum => ConductanceOf(sum, total)),
            Disconnected = sums.Count(sum => sum.Parts > 1),
            Sizes = sizes,
            LargestShare = sizes.Length == 0 ? 0 : (double)sizes[0] / graph.VertexCount,
        };
    }

    // The rest's degree is at least the cut, which rounding in the subtraction must not undo.
    private static double ConductanceOf(CommunitySums sum, double total) =>
        sum.Cut == 0 ? 0 : sum.Cut / Math.Min(sum.Degree, Math.Max(total - sum.Degree, sum.Cut));
}
