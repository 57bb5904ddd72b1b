using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using BspGraph.Exchange;
using BspGraph.Memory;
using BspGraph.Threading;

namespace BspGraph.Storage;

/// <summary>Each rank owns one range of ids.</summary>
/// <param name="starts">The first id of each rank but rank 0, ascending.</param>
internal sealed class RangePlacement(long[] starts) : FormulaPlacement
{
    private const int SamplesPerRank = 256;

    /// <summary>Ranges that hold roughly equal shares of the ranks' ids. All ranks call this together.</summary>
    public static RangePlacement FromSample(long count, Func<long, long> idAt, Peers peers)
    {
        long[] mine = new long[Math.Min(count, SamplesPerRank)];
        for (int index = 0; index < mine.Length; index++)
        {
            mine[index] = idAt(index * count / mine.Length);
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
    /// Ranges of equal load. The ids ascend. One may be known to several ranks, whose loads for it add up; it loads its range by
    /// at least 1. All ranks call this together.
    /// </summary>
    public static RangePlacement OfEqualLoad(NativeArray<long> ids, Func<long, long> loadAt, int parts, Peers peers)
    {
        RangePlacement rough = FromSample(ids.Length, index => ids[index], peers);
        (IdSet known, NativeArray<long> ends) = AddUp(ids, loadAt, rough, peers);
        using (known)
        using (ends)
        {
            long[] totals = peers.AllGather(peers.Team.Accumulate(ends));
            (long before, long total) = (totals.Take(peers.Rank).Sum(), totals.Sum());
            using NativeArray<long> mine = known.ToArray();
            List<long> starts = [];
            for (long rank = 1; rank < parts; rank++)
            {
                // Rank r starts at the id whose load spans r / parts of the total.
                long point = (rank * total / parts) - before;
                if (point >= 0 && point < totals[peers.Rank])
                {
                    starts.Add(mine[ends.Span.BinarySearch(point) is var found && found < 0 ? ~found : found + 1]);
                }
            }

            return new RangePlacement(peers.Concatenate<long>(starts.ToArray()));
        }
    }

    /// <summary>How many of the ids, which ascend, the rank owns.</summary>
    public int CountOf(int rank, ReadOnlySpan<long> ids) => CountBefore(rank + 1, ids) - CountBefore(rank, ids);

    /// <summary>Like <see cref="OwnerOf"/> for each id. Among few ranks it compares eight ids at once with every start.</summary>
    public void FindOwners(ReadOnlySpan<uint> ids, Span<int> owners)
    {
        const int FewStarts = 32;
        int done = 0;
        for (; starts.Length <= FewStarts && done + Octets.Count <= ids.Length; done += Octets.Count)
        {
            (var octet, Vector256<int> passed) = (Vector256.Create(ids[done..]), Vector256<int>.Zero);
            foreach (long start in starts)
            {
                passed -= start > uint.MaxValue ? default
                    : Vector256.GreaterThanOrEqual(octet, Vector256.Create((uint)Math.Max(start, 0))).AsInt32();
            }

            passed.CopyTo(owners[done..]);
        }

        for (; done < ids.Length; done++)
        {
            owners[done] = OwnerOf(ids[done]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override int OwnerOf(long id)
    {
        // A binary search without a branch, which would go either way at random.
        int owner = 0;
        for (int left = starts.Length; left > 0; left >>= 1)
        {
            owner += ((left + 1) >> 1) & -Unsafe.BitCast<bool, byte>(id >= starts[owner + (left >> 1)]);
        }

        return owner;
    }

    private int CountBefore(int rank, ReadOnlySpan<long> ids) =>
        rank == 0 ? 0
        : rank > starts.Length ? ids.Length
        : ids.BinarySearch(starts[rank - 1]) is var found && found < 0 ? ~found : found;

    /// <summary>The ids in this rank's rough range, and the whole load of each.</summary>
    private static (IdSet Ids, NativeArray<long> Loads) AddUp(
        NativeArray<long> ids, Func<long, long> loadAt, RangePlacement rough, Peers peers)
    {
        using Delivery delivery = peers.Shuffle(
            ids.Length, (outbox, index) => outbox.To(rough.OwnerOf(ids[index])).WritePacked(ids[index], loadAt(index)));
        long least = peers.Min(ids.Length == 0 ? long.MaxValue : ids[0]);
        long most = peers.Max(ids.Length == 0 ? long.MinValue : ids[ids.Length - 1]);
        var known = new IdSet(least, most, delivery.Length / 2, peers.Team);
        delivery.Unpack((thread, chunk) =>
        {
            for (IdSet.Adder adder = known.For(thread); chunk.HasMore; chunk.ReadPacked())
            {
                adder.Add(chunk.ReadPacked());
            }
        });
        known.Seal();
        using var sums = new NativeArray<long>(known.Count);
        delivery.Unpack((_, chunk) =>
        {
            while (chunk.HasMore)
            {
                Interlocked.Add(ref sums[known.PositionOf(chunk.ReadPacked())], chunk.ReadPacked());
            }
        });
        return (known, peers.Team.Fill(sums.Length, position => Math.Max(sums[position], 1)));
    }
}
