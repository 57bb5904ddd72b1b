using BspGraph.Exchange;
using BspGraph.Memory;
using BspGraph.Storage;
using BspGraph.Threading;

namespace BspGraph.Loading;

/// <summary>Where the vertices go as a graph loads: <c>range</c>, <c>balanced</c> or <c>hash</c>.</summary>
internal static class FirstPlacement
{
    /// <summary>The ids ascend, and a rank's mentions of one add to the other ranks'. All ranks call this together.</summary>
    public static FormulaPlacement Of(string name, NativeArray<long> ids, NativeArray<int> mentions, int parts, Peers peers) =>
        name == "hash" ? new HashPlacement(parts)
        : RangePlacement.OfEqualLoad(ids, name == "range" ? _ => 0 : index => mentions[index], parts, peers);

    /// <summary>All ranks call this together.</summary>
    public static FormulaPlacement Of(string name, EdgeList edges, Peers peers)
    {
        if (peers.Size == 1 || name == "hash")
        {
            return peers.Size == 1 ? Placement.Gathered : new HashPlacement(peers.Size);
        }

        // A vertex that no edge names counts too, and a histogram cannot tell which of the listed ones those are.
        if (name == "balanced" && !peers.Any(edges.Vertices.Count > 0)
            && new EndHistogram(edges, peers) is { IsFineEnough: true } histogram)
        {
            (NativeArray<long> near, NativeArray<long> loads) = histogram.Narrow();
            using (near)
            using (loads)
            {
                return RangePlacement.OfEqualLoad(near, index => loads[index], peers.Size, peers);
            }
        }

        using IdSet known = edges.CollectIds(peers.Team);
        using NativeArray<long> ids = known.ToArray();
        using NativeArray<int> mentions = name == "range" ? new(0) : CountMentions(edges, known, peers.Team);
        return Of(name, ids, mentions, peers.Size, peers);
    }

    /// <summary>How many ends of these edges each vertex is, in id order.</summary>
    public static int[] CountMentions(EdgeList edges, ThreadTeam team)
    {
        using IdSet known = edges.CollectIds(team);
        using NativeArray<int> counts = CountMentions(edges, known, team);
        return counts.Span.ToArray();
    }

    private static NativeArray<int> CountMentions(EdgeList edges, IdSet known, ThreadTeam team)
    {
        var counts = new NativeArray<int>(known.Count);
        team.ForEach(edges.Blocks.Count, (_, index) =>
        {
            // Positions are looked up in a loop of their own, which overlaps the cache misses of both.
            (EdgeBlock block, Cursor<int> mentions) = (edges.Blocks[index], counts.Start);
            Span<int> positions = stackalloc int[128];
            for (int first = 0, ends = 2 * block.Count; first < ends; first += positions.Length)
            {
                Span<int> run = positions[..Math.Min(positions.Length, ends - first)];
                for (int end = 0; end < run.Length; end++)
                {
                    mentions.Prefetch(run[end] = known.PositionOf(block[first + end]));
                }

                foreach (int position in run)
                {
                    Interlocked.Increment(ref mentions[position]);
                }
            }
        });
        return counts;
    }
}
