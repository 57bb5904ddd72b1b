using BspGraph.Exchange;

namespace BspGraph.Partitioning.Multilevel;

/// <summary>Vertices without edges cost no traffic anywhere, so they go to the parts that have the fewest vertices.</summary>
internal static class IsolatedVertices
{
    /// <summary>Changes the parts of the vertices without load. The ranks hold ranges of ids, and call this together.</summary>
    public static void FillGaps(int[] parts, ReadOnlySpan<long> loads, int partCount, Peers peers)
    {
        long[] isolated = peers.AllGather<long>(loads.Count(0));
        long total = isolated.Sum();
        if (total == 0)
        {
            return;
        }

        long[] sizes = CountOthers(parts, loads, partCount, peers);
        (long low, long fill) = (0, sizes.Max() + total);
        while (low < fill)
        {
            long middle = (low + fill) / 2;
            (low, fill) = sizes.Sum(size => Math.Max(0, middle - size)) < total ? (middle + 1, fill) : (low, middle);
        }

        // In id order, they raise one part after another to that size.
        (int part, long gap) = (-1, -isolated.Take(peers.Rank).Sum());
        for (int vertex = 0; vertex < parts.Length; vertex++)
        {
            if (loads[vertex] == 0)
            {
                while (gap <= 0)
                {
                    gap += Math.Max(0, fill - sizes[++part]);
                }

                (parts[vertex], gap) = (part, gap - 1);
            }
        }
    }

    private static long[] CountOthers(int[] parts, ReadOnlySpan<long> loads, int partCount, Peers peers)
    {
        long[] mine = new long[partCount];
        for (int vertex = 0; vertex < parts.Length; vertex++)
        {
            mine[parts[vertex]] += Math.Sign(loads[vertex]);
        }

        return peers.SumEach(mine);
    }
}
