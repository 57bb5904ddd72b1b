using BspGraph.Exchange;
using BspGraph.Memory;
using BspGraph.Storage;

namespace BspGraph.Partitioning.Multilevel;

/// <summary>
/// The partitioners <c>boundary</c> and <c>hierarchy</c>. They lower the boundary volume, Σ α(i, j) × cost(i, j), where α counts
/// the vertices of part j with an arc from part i. The graph is coarsened level by level, the coarsest level is split along the
/// domain tree, and each level is refined on the way back.
/// </summary>
/// <remarks>
/// Every choice rests on ids, integer sums and state that is frozen while threads read it. So the result is the same for any
/// number of ranks and threads, and a small level can move to one rank without changing it.
/// </remarks>
internal sealed class MultilevelPartitioner(Goal goal, long gatheredSize)
{
    /// <summary>
    /// A level with at most so many vertices plus edges goes on on one rank, where a sweep needs no round trips.
    /// </summary>
    private const long GatheredSize = 1 << 19;

    private const int CoarsestPerPart = 32;
    private const int FewestCoarsest = 2000;

    // A cluster may hold this many average vertices of its level, so that refinement meets the graph at several scales.
    private const int Growth = 16;

    private long CoarsestCount => Math.Max(FewestCoarsest, (long)CoarsestPerPart * goal.Tree.Workers);

    /// <summary>The part of each own vertex. The graph must be placed in ranges. All ranks call this together.</summary>
    public static int[] Assign(Partition graph, DomainTree tree, Crew crew, long gatheredSize = GatheredSize)
    {
        using Level level = Level.Of(graph, crew);
        long load = 0;
        foreach (long vertexLoad in level.Loads.Span)
        {
            load += vertexLoad;
        }

        var partitioner = new MultilevelPartitioner(new Goal(tree, crew.Peers.Sum(load)), gatheredSize);
        using NativeArray<int> parts = partitioner.Solve(level, depth: 0, bound: 0, crew);
        int[] own = parts.Slice(0, level.Count).ToArray();
        IsolatedVertices.FillGaps(own, level.Loads.Span, tree.Workers, crew.Peers);
        crew.Peers.ReleaseBatches();
        return own;
    }

    /// <summary>
    /// The parts of a level's vertices and mirrors. <paramref name="bound"/> held the clusters that made the level.
    /// </summary>
    private NativeArray<int> Solve(Level level, int depth, long bound, Crew crew)
    {
        if (depth > 0 && crew.Peers.Size > 1 && level.Graph.VertexCount + level.Graph.EdgeCount <= gatheredSize)
        {
            return SolveOnOneRank(level, depth, bound, crew);
        }

        ulong seed = Hashing.Mix(0, depth);
        NativeArray<int> parts = SolveCoarser(level, depth, bound, seed, crew) ?? CoarsestLevel.Split(level, goal, crew);
        var assignment = new Assignment(level, parts, goal.Tree.Workers, crew.Peers);
        using VolumeGains? volume = depth == 0 ? new VolumeGains(level, parts, goal.Tree, crew) : null;
        new Refinement(level, assignment, volume, goal, crew).Run(~seed);
        return parts;
    }

    /// <summary>Null if the level is coarse enough.</summary>
    private NativeArray<int>? SolveCoarser(Level level, int depth, long lastBound, ulong seed, Crew crew)
    {
        long count = level.Graph.VertexCount;
        if (count <= CoarsestCount)
        {
            return null;
        }

        // Clusters seldom fill, so the bound is a few times the load that a coarsest vertex should have.
        long largest = Math.Max(2, 4 * goal.TotalLoad / CoarsestCount);
        long bound = Math.Min(largest, Math.Max(2 * lastBound, Growth * (1 + (goal.TotalLoad / count))));
        using var clusters = new Clusters(level, crew.Peers);
        new Clustering(level, clusters, bound, seed, crew).Run();
        using Level coarse = Coarsening.Contract(level, clusters, level.Placement, crew);
        if (bound == largest && coarse.Graph.VertexCount > count - (count / 8))
        {
            return null;
        }

        using NativeArray<int> coarseParts = Solve(coarse, depth + 1, bound, crew);
        return Coarsening.Project(level, clusters, coarse, coarseParts, crew.Peers);
    }

    private NativeArray<int> SolveOnOneRank(Level level, int depth, long bound, Crew crew)
    {
        using var singles = new Clusters(level, crew.Peers);
        using Level gathered = Coarsening.Contract(level, singles, Placement.Gathered, crew);
        using var alone = Peers.Alone(crew.Team, crew.Cancellation);
        using NativeArray<int> parts = crew.Peers.Rank == 0 ? Solve(gathered, depth, bound, new Crew(alone)) : new(0);
        return Coarsening.Project(level, singles, gathered, parts, crew.Peers);
    }
}
