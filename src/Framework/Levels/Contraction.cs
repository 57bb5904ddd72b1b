using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using BspGraph.Engine;
using BspGraph.Exchange;
using BspGraph.Memory;
using BspGraph.Partitioning;
using BspGraph.Storage;

namespace BspGraph.Levels;

/// <summary>Merges the vertices that share a label into one, whose id is the label. All ranks call this together.</summary>
internal static class Contraction
{
    public static Partition Run(RunContext context, Partition fine, Membership membership, GatherLimit limit)
    {
        Peers peers = context.Peers;
        double heaviest = peers.Size == 1 ? fine.Degrees.Heaviest : peers.AllGather(fine.Degrees.Heaviest).Max();
        if (!double.IsFinite(heaviest))
        {
            throw new InputException("A graph with infinite weights cannot be contracted.");
        }

        int boundExponent = Math.ILogB(Math.Max(heaviest, double.Epsilon)) + BitOperations.Log2((ulong)fine.EdgeCount) + 3;
        return boundExponent < 63 && !peers.Any(fine.Degrees.HasFractions)
            ? new Contraction<WholeSum, WholeSums>(context, fine, membership, default).Run(limit)
            : new Contraction<Int128, FixedPointSums>(context, fine, membership, new(boundExponent)).Run(limit);
    }
}

/// <summary>
/// Each rank adds up the arcs of its own members of each group; the group's owner then adds up those partial rows.
/// </summary>
internal sealed class Contraction<TSum, TSums>(RunContext context, Partition fine, Membership membership, TSums sums)
    where TSum : unmanaged
    where TSums : struct, IWeightSums<TSum>
{
    private Peers Peers => context.Peers;

    public Partition Run(GatherLimit limit)
    {
        using Rows members = Groups.Of(membership.GroupOf.Slice(0, fine.Slots.OwnCount), (int)membership.Ids.Length);
        SummedRows<TSum>[] summed = Array.ConvertAll(
            fine.Directed ? [fine.Out, fine.In] : new[] { fine.Out },
            rows => new SummedRows<TSum>(
                members, members.Count, context.Team, (group, row) => AddMembers(rows, members, group, row)));

        // A lone rank that was given a partition keeps it as its placement.
        if (Peers.Size == 1 || fine.Placement == Placement.Gathered)
        {
            return Build(new Slots(IdSet.Of(membership.Ids.Span), fine.Placement, Peers), summed, fine.Placement);
        }

        // An edge is in the partial rows twice, and often on several ranks. If the level turns out too large to sweep in order,
        // rank 0 runs it in classes; that costs less than building a small level twice.
        const int PartialArcsPerEdge = 8;
        bool seemsSmall = limit.Admits(Peers.Sum(members.Count), Peers.Sum(summed[0].ArcCount) / PartialArcsPerEdge);
        Placement placement = seemsSmall ? Placement.Gathered : fine.Placement;
        Send(members, summed, placement);
        return Receive(summed.Length, placement);
    }

    private int AddMembers(Rows rows, Rows members, int group, RowSummer<TSum>.OpenRow row)
    {
        // Rows are copied into a run and looked up in one loop, which overlaps their cache misses.
        (Cursor<int> run, Cursor<long> offsets, Cursor<int> targets) = (row.Run, rows.Offsets.Start, rows.Targets.Start);
        (Cursor<int> all, NativeArray<double>? weights) = (members.Targets.Start, rows.Weights);
        bool hasLoops = fine.LoopCount > 0 && !fine.Directed;
        (int count, int length) = (0, 0);
        for (long at = members.Offsets[group], last = members.ArcCount - 1, stop = members.Offsets[group + 1]; at < stop; at++)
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

    private void Send(Rows members, SummedRows<TSum>[] summed, Placement placement)
    {
        NativeArray<long> ids = membership.Ids;
        using NativeArray<int> owners = placement.Locate(ids.Span, Peers);
        for (int group = 0; group < members.Count; group++)
        {
            if (members.DegreeOf(group) == 0)
            {
                continue;
            }

            Batch batch = Peers.Out[owners[group]];
            batch.WritePacked(ids[group]);
            foreach (SummedRows<TSum> rows in summed)
            {
                ReadOnlySpan<int> targets = rows.TargetsOf(group);
                ReadOnlySpan<TSum> amounts = rows.SumsOf(group);
                batch.WritePacked(targets.Length);
                for ((int arc, long previous) = (0, 0L); arc < targets.Length; previous = ids[targets[arc++]])
                {
                    batch.WritePacked(ids[targets[arc]] - previous);
                    sums.Write(batch, amounts[arc]);
                }
            }
        }

        Array.ForEach(summed, rows => rows.Dispose());
        Peers.Exchange();
    }

    private Partition Receive(int directions, Placement placement)
    {
        // A part is one rank's partial row in each direction. Its group's id goes before its targets, as an arc of no use.
        using var ids = new NativeList<long>();
        using var amounts = new NativeList<TSum>();
        using var starts = new NativeList<long>();
        foreach (Batch batch in Peers.In)
        {
            while (batch.HasMore)
            {
                long group = batch.ReadPacked();
                for (int direction = 0; direction < directions; direction++)
                {
                    starts.Add(ids.Count);
                    ids.Add(group);
                    amounts.Add(default);
                    for ((long left, long target) = (batch.ReadPacked(), 0L); left > 0; left--)
                    {
                        ids.Add(target += batch.ReadPacked());
                        amounts.Add(sums.Read(batch));
                    }
                }
            }
        }

        starts.Add(ids.Count);
        Peers.ReleaseBatches();
        var slots = new Slots(IdSet.Of(ids.Span), placement, Peers);
        using var groupOfPart = new NativeArray<int>((starts.Count - 1) / directions);
        for (int part = 0; part < groupOfPart.Length; part++)
        {
            groupOfPart[part] = slots.SlotOf(ids[starts[part * directions]]);
        }

        using Rows parts = Groups.Of(groupOfPart.Span, slots.OwnCount);
        var summed = new SummedRows<TSum>[directions];
        for (int direction = 0; direction < directions; direction++)
        {
            summed[direction] = new SummedRows<TSum>(
                parts, slots.Count, context.Team, (group, row) => AddParts(parts.TargetsOf(group), direction, row));
        }

        ids.Release();
        amounts.Release();
        return Build(slots, summed, placement);

        int AddParts(ReadOnlySpan<int> ofGroup, int direction, RowSummer<TSum>.OpenRow row)
        {
            int count = 0;
            foreach (int part in ofGroup)
            {
                long first = ((long)part * directions) + direction;
                for (long arc = starts[first] + 1, end = starts[first + 1]; arc < end; arc++)
                {
                    count = row.Add(sums, slots.PositionOf(ids[arc]), amounts[arc], count);
                }
            }

            return count;
        }
    }

    private Partition Build(Slots slots, SummedRows<TSum>[] summed, Placement placement)
    {
        Rows[] rows = Array.ConvertAll(summed, part =>
        {
            using (part)
            {
                return part.ToRows(slots, sums, fine.Directed, context.Team);
            }
        });
        return new Partition(slots, rows[0], fine.Directed ? rows[1] : null, placement, Peers, context.Team);
    }
}
