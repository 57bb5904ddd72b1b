using BspGraph.Exchange;
using BspGraph.Memory;
using BspGraph.Storage;

namespace BspGraph.Partitioning;

/// <summary>Each rank owns one range of ids.</summary>
/// <param name="starts">The first id of each rank but rank 0, ascending.</param>
internal sealed class RangePlacement(long[] starts) : FormulaPlacement
{
    private const int SamplesPerRank = 256;

    /// <summary>Ranges that hold roughly equal shares of the ranks' ids. All ranks call this together.</summary>
    public static RangePlacement FromSample(ReadOnlySpan<long> ids, Peers peers)
    {
        long[] mine = new long[Math.Min(ids.Length, SamplesPerRank)];
        for (int index = 0; index < mine.Length; index++)
        {
            mine[index] = ids[(int)((long)index * ids.Length / mine.Length)];
        }

        long[] sample = peers.Concatenate<long>(mine);
        Array.Sort(sample);
        long[] starts = new long[sample.Length == 0 ? 0 : peers.Size - 1];
        for (int rank = 0; rank < starts.Length; rank++)
        {
            starts[rank] = sample[(int)((rank + 1L) * sample.Length / peers.Size)];
        }

        return new RangePlacement(starts);
    }

    /// <summary>
    /// Ranges of equal load. An id may be known to several ranks, whose <paramref name="loads"/> for it add up; it loads its
    /// range by at least 1. All ranks call this together.
    /// </summary>
    public static RangePlacement OfEqualLoad(ReadOnlySpan<long> ids, ReadOnlySpan<int> loads, int parts, Peers peers)
    {
        RangePlacement rough = FromSample(ids, peers);
        for (int index = 0; index < ids.Length; index++)
        {
            Batch batch = peers.Out[rough.OwnerOf(ids[index])];
            batch.Write(ids[index]);
            batch.Write(loads[index]);
        }

        peers.Exchange();
        (NativeArray<long> myIds, NativeArray<long> myLoads) = AddUp(peers.In);
        using (myIds)
        using (myLoads)
        {
            long mine = 0;
            foreach (ref long load in myLoads.Span)
            {
                mine += load = Math.Max(load, 1);
            }

            long[] totals = peers.AllGather(mine);
            (long before, long total) = (totals.Take(peers.Rank).Sum(), totals.Sum());
            List<long> starts = [];
            for (int index = 0; index < myIds.Length; before += myLoads[index++])
            {
                // Rank r starts at the id whose load spans r / size of the total.
                long first = Math.Max(1, ((before * parts) + total - 1) / total);
                for (long rank = first; rank < parts && rank * total < (before + myLoads[index]) * parts; rank++)
                {
                    starts.Add(myIds[index]);
                }
            }

            peers.ReleaseBatches();
            return new RangePlacement(peers.Concatenate<long>(starts.ToArray()));
        }
    }

    public override int OwnerOf(long id)
    {
        (int low, int high) = (0, starts.Length);
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = id < starts[middle] ? (low, middle) : (middle + 1, high);
        }

        return low;
    }

    private static (NativeArray<long> Ids, NativeArray<long> Loads) AddUp(Batch[] batches)
    {
        using var mentions = new NativeList<long>();
        using var mentionedLoads = new NativeList<int>();
        foreach (Batch batch in batches)
        {
            while (batch.HasMore)
            {
                mentions.Add(batch.Read<long>());
                mentionedLoads.Add(batch.Read<int>());
            }

            batch.Release();
        }

        using var distinct = IdSet.Of(mentions.Span);
        var loads = new NativeArray<long>(distinct.Count);
        for (long index = 0; index < mentions.Count; index++)
        {
            loads[distinct.PositionOf(mentions[index])] += mentionedLoads[index];
        }

        return (distinct.ToArray(), loads);
    }
}
