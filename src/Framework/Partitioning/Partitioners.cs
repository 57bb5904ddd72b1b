using BspGraph.Exchange;
using BspGraph.Loading;
using BspGraph.Memory;
using BspGraph.Partitioning.Multilevel;
using BspGraph.Storage;
using BspGraph.Threading;

namespace BspGraph.Partitioning;

/// <summary>The partitioners by name.</summary>
internal static class Partitioners
{
    public static IReadOnlyList<string> Names { get; } = ["range", "balanced", "hash", "boundary", "hierarchy"];

    public static void Check(string name)
    {
        if (!Names.Contains(name))
        {
            throw new InputException($"There is no partitioner '{name}'. Choose one of: {string.Join(", ", Names)}.");
        }
    }

    /// <summary>Whether the partitioner needs the loaded graph, which then starts out as <c>balanced</c> places it.</summary>
    public static bool LooksAtGraph(string name) => name is "boundary" or "hierarchy";

    /// <summary>
    /// The part of each vertex, by index: the very partition that so many workers in these domains get. For <c>balanced</c>, an
    /// input that repeats edges must be loaded with <see cref="LoadOptions.CountsMentions"/>.
    /// </summary>
    public static int[] Assign(
        Graph graph, string name, int parts, IReadOnlyList<string> domains, int threads, CancellationToken cancellation)
    {
        Check(name);
        Partition whole = graph.Loaded.Partition;
        if (parts == 1 || graph.VertexCount == 0)
        {
            return new int[graph.VertexCount];
        }

        Peers alone = Peers.Alone(cancellation);
        if (LooksAtGraph(name))
        {
            using var team = new ThreadTeam(threads);
            var tree = new DomainTree(name == "hierarchy" ? domains : [], parts);
            return MultilevelPartitioner.Assign(whole, tree, new Crew(alone, team, cancellation));
        }

        using NativeArray<long> ids = whole.Slots.OwnIds();
        using var loads = new NativeArray<int>(ids.Length);
        for (int vertex = 0; vertex < ids.Length && name == "balanced"; vertex++)
        {
            loads[vertex] = graph.Loaded.Mentions?[vertex] ?? LoadOf(whole, vertex);
        }

        Placement placement = name == "hash"
            ? new HashPlacement(parts)
            : RangePlacement.OfEqualLoad(ids.Span, loads.Span, parts, alone);
        using NativeArray<int> owners = placement.Locate(ids.Span, alone);
        return owners.Span.ToArray();
    }

    /// <summary>What is balanced: a vertex's degree, with arcs in both directions and a loop twice.</summary>
    public static int LoadOf(Partition graph, int vertex) => graph.Out.DegreeOf(vertex) + (graph.Directed
        ? graph.In.DegreeOf(vertex)
        : graph.LoopCount > 0 && graph.Out.TargetsOf(vertex).Contains(vertex) ? 1 : 0);

    /// <summary>Where the vertices go as the graph loads. All ranks call this together.</summary>
    public static Placement Place(string name, EdgeList edges, Peers peers, ThreadTeam team)
    {
        if (peers.Size == 1)
        {
            return Placement.Gathered;
        }

        if (name == "hash")
        {
            return new HashPlacement(peers.Size);
        }

        using IdSet known = edges.CollectIds(team);
        using NativeArray<long> ids = known.ToArray();
        using var loads = new NativeArray<int>(known.Count);
        if (name != "range")
        {
            CountMentions(edges, known, loads, team);
        }

        return RangePlacement.OfEqualLoad(ids.Span, loads.Span, peers.Size, peers);
    }

    /// <summary>How many ends of these edges each vertex is, in id order.</summary>
    public static int[] CountMentions(EdgeList edges, ThreadTeam team)
    {
        using IdSet known = edges.CollectIds(team);
        using var counts = new NativeArray<int>(known.Count);
        CountMentions(edges, known, counts, team);
        return counts.Span.ToArray();
    }

    private static void CountMentions(EdgeList edges, IdSet known, NativeArray<int> counts, ThreadTeam team) =>
        team.ForEach(edges.Blocks.Count, (_, index) =>
        {
            EdgeBlock block = edges.Blocks[index];
            for (int end = 0; end < 2 * block.Count; end++)
            {
                counts.Prefetch(known.PositionOf(block[Math.Min(end + 16, (2 * block.Count) - 1)]));
                Interlocked.Increment(ref counts[known.PositionOf(block[end])]);
            }
        });
}
