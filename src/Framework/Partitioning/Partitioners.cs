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
    /// The part of each vertex, by index: the very partition that so many workers in these domains get. Only <c>balanced</c> can
    /// differ, if the input repeats edges: workers draw its ranges before they drop the repeats.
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

        if (LooksAtGraph(name))
        {
            using var team = new ThreadTeam(threads);
            return MultilevelPartitioner.Assign(whole, TreeOf(name, domains, parts), new Crew(Peers.Alone(cancellation), team, cancellation));
        }

        using NativeArray<long> ids = whole.Slots.OwnIds();
        using var loads = new NativeArray<int>(ids.Length);
        for (int vertex = 0; vertex < ids.Length && name == "balanced"; vertex++)
        {
            loads[vertex] = LoadOf(whole, vertex);
        }

        Peers alone = Peers.Alone(cancellation);
        Placement placement = name == "hash" ? new HashPlacement(parts) : RangePlacement.OfEqualLoad(ids.Span, loads.Span, parts, alone);
        using NativeArray<int> owners = placement.Locate(ids.Span, alone);
        return owners.Span.ToArray();
    }

    /// <summary>The link costs that a partitioner works with.</summary>
    public static DomainTree TreeOf(string name, IReadOnlyList<string> domains, int parts) => new(name == "hierarchy" ? domains : [], parts);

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
            team.ForEach(edges.Blocks.Count, (_, index) =>
            {
                EdgeBlock block = edges.Blocks[index];
                for (int end = 0; end < 2 * block.Count; end++)
                {
                    Interlocked.Increment(ref loads[known.PositionOf(block[end])]);
                }
            });
        }

        return RangePlacement.OfEqualLoad(ids.Span, loads.Span, peers.Size, peers);
    }
}
