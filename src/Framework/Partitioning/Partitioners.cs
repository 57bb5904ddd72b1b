using BspGraph.Exchange;
using BspGraph.Loading;
using BspGraph.Memory;
using BspGraph.Storage;
using BspGraph.Threading;

namespace BspGraph.Partitioning;

/// <summary>The partitioners by name.</summary>
internal static class Partitioners
{
    public static IReadOnlyList<string> Names { get; } = ["range", "balanced", "hash"];

    public static void Check(string name)
    {
        if (!Names.Contains(name))
        {
            throw new InputException($"There is no partitioner '{name}'. Choose one of: {string.Join(", ", Names)}.");
        }
    }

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

        return RangePlacement.OfEqualLoad(ids.Span, loads.Span, peers);
    }
}
