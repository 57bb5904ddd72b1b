using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using BspGraph.Exchange;
using BspGraph.Memory;
using BspGraph.Storage;

namespace BspGraph.Levels;

/// <summary>Merges the vertices that share a label into one, whose id is the label. All ranks call this together.</summary>
internal static class Contraction
{
    public static Partition Run(Partition fine, Membership membership, GatherLimit limit, Peers peers)
    {
        double heaviest = peers.Size == 1 ? fine.Degrees.Heaviest : peers.AllGather(fine.Degrees.Heaviest).Max();
        if (!double.IsFinite(heaviest))
        {
            throw new InputException("A graph with infinite weights cannot be contracted.");
        }

        int boundExponent = Math.ILogB(Math.Max(heaviest, double.Epsilon)) + BitOperations.Log2((ulong)fine.EdgeCount) + 3;
        return boundExponent < 63 && !peers.Any(fine.Degrees.HasFractions)
            ? new Contraction<WholeSum, WholeSums>(peers, fine, membership, default).Run(limit)
            : new Contraction<Int128, FixedPointSums>(peers, fine, membership, new(boundExponent)).Run(limit);
    }
}

/// <summary>
/// Each rank adds up the arcs of its own members of each group; the group's owner then adds up those partial rows.
/// </summary>
internal sealed class Contraction<TSum, TSums>(Peers peers, Partition fine, Membership membership, TSums sums)
    where TSum : unmanaged
    where TSums : struct, IWeightSums<TSum>
{
    public Partition Run(GatherLimit limit)
    {
        using Rows members = Groups.Of(membership.GroupOf, fine.Slots.OwnCount, (int)membership.Ids.Length, peers.Team);
        SummedRows<TSum, TSums>[] summed = Array.ConvertAll(
            fine.Directed ? [fine.Out, fine.In] : new[] { fine.Out },
            rows => new SummedRows<TSum, TSums>(
                members, rows.Offsets, members.Count, sums, peers.Team,
                (_, group, first, end, row, count) => AddMembers(rows, members, group, first, end, row, count)));

        // A lone rank that was given a partition keeps it as its placement.
        if (peers.Size == 1 || fine.Placement == Placement.Gathered)
        {
            return Build(new Slots(IdSet.Of(membership.Ids, peers.Team), fine.Placement, peers), summed, fine.Placement);
        }

        // An edge is in the partial rows twice, and often on several ranks. If the level turns out too large to sweep in order,
        // rank 0 runs it in classes; that costs less than building a small level twice.
        const int PartialArcsPerEdge = 8;
        long[] sizes = peers.SumEach([members.Count, summed[0].ArcCount]);
        Placement placement = limit.Admits(sizes[0], sizes[1] / PartialArcsPerEdge) ? Placement.Gathered : fine.Placement;
        Slots slots = new PartialRows<TSum, TSums>(sums, peers).Join(membership.Ids, members, summed, placement);
        return Build(slots, summed, placement);
    }

    private int AddMembers(Rows rows, Rows members, int group, long first, long stop, RowSummer<TSum>.OpenRow row, int count)
    {
        // Rows are copied into a run and looked up in one loop, which overlaps their cache misses.
        (Cursor<int> run, Cursor<long> offsets, Cursor<int> targets) = (row.Run, rows.Offsets.Start, rows.Targets.Start);
        (Cursor<int> all, NativeArray<double>? weights) = (members.Targets.Start, rows.Weights);
        bool hasLoops = fine.LoopCount > 0 && !fine.Directed;
        int length = 0;
        for (long at = first, last = members.ArcCount - 1; at < stop; at++)
        {
            offsets.Prefetch(all[Math.Min(at + 16, last)]);
            long ahead = offsets[all[Math.Min(at + 8, last)]];
            targets.PrefetchOnce(ahead);
            targets.PrefetchOnce(ahead + 16);
            weights?.Prefetch(ahead);

            int member = all[at];
            for (long arc = offsets[member], end = offsets[member + 1]; arc < end;)
            {
                int taken = (int)Math.Min(end - arc, RowSummer<TSum>.LongestRun - length);
                for (int index = 0; index < taken; index += Octets.Count)
                {
                    run.Store(length + index, targets.Load(arc + index));
                }

                (length, arc) = (length + taken, arc + taken);
                if (weights != null || length == RowSummer<TSum>.LongestRun)
                {
                    (count, length) = (AddRun(row, length, weights == null ? [] : weights.Slice(arc - taken, taken), count), 0);
                }
            }

            // An undirected loop is in its row once, but must count from both ends like the group's other inner edges.
            if (hasLoops && rows.TargetsOf(member).IndexOf(member) is var loop and >= 0)
            {
                count = row.Add(sums, group, sums.From(weights == null ? 1 : rows.WeightsOf(member)[loop]), count);
            }
        }

        return AddRun(row, length, [], count);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private int AddRun(RowSummer<TSum>.OpenRow row, int length, ReadOnlySpan<double> weights, int count)
    {
        (Cursor<int> run, Cursor<int> groupOf, TSums codec, TSum one) = (row.Run, membership.GroupOf.Start, sums, sums.From(1));
        run.Store(length, Vector256<int>.Zero);
        groupOf.PrefetchFirst(run, length);
        for (int arc = 0; arc < length; arc += Octets.Count)
        {
            run.Store(arc, groupOf.Gather(run, arc, length));
        }

        for (int arc = 0; arc < length; arc++)
        {
            count = row.Add(codec, run[arc], weights.IsEmpty ? one : codec.From(weights[arc]), count);
        }

        return count;
    }

    private Partition Build(Slots slots, SummedRows<TSum, TSums>[] summed, Placement placement)
    {
        Rows[] rows = Array.ConvertAll(summed, part =>
        {
            using (part)
            {
                return part.ToRows(slots, fine.Directed);
            }
        });
        return new Partition(slots, rows[0], fine.Directed ? rows[1] : null, placement, peers);
    }
}
