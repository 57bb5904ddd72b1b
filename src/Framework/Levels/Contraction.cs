using System.Numerics;
using System.Runtime.CompilerServices;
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
            ? new Contraction<long, WholeSums>(context, fine, membership, default).Run(limit)
            : new Contraction<Int128, FixedPointSums>(context, fine, membership, new(boundExponent)).Run(limit);
    }
}

/// <summary>
/// Each rank adds up the arcs of its own members of each group; the group's owner then adds up those partial rows.
/// </summary>
internal sealed class Contraction<TSum, TSums>(RunContext context, Partition fine, Membership membership, TSums sums)
    where TSum : unmanaged, IAdditionOperators<TSum, TSum, TSum>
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
        if (Peers.Size == 1)
        {
            return Build(new Slots(IdSet.Of(membership.Ids.Span), fine.Placement, Peers), summed, fine.Placement);
        }

        // The partial rows are at least as many as the whole ones, so if they are few the level is sure to be gathered.
        Placement placement = limit.Admits(Peers.Sum(members.Count), Peers.Sum(summed[0].ArcCount)) ? Placement.Gathered
            : fine.Placement;
        Send(members, summed, placement);
        return Receive(summed.Length, placement);
    }

    // Generic arithmetic is not compiled ahead of time, and a level is over before the JIT would come back to optimize this.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int AddMembers(Rows rows, Rows members, int group, RowSummer<TSum>.OpenRow row)
    {
        (Cursor<int> groupOf, TSums codec, TSum one) = (membership.GroupOf.Start, sums, sums.From(1));
        int count = 0;
        for (long at = members.Offsets[group], end = members.Offsets[group + 1], last = members.ArcCount - 1; at < end; at++)
        {
            rows.Offsets.Prefetch(members.Targets[Math.Min(at + 8, last)]);
            long ahead = rows.Offsets[members.Targets[Math.Min(at + 4, last)]];
            rows.Targets.Prefetch(ahead);
            rows.Targets.Prefetch(ahead + 16);
            rows.Weights?.Prefetch(ahead);

            ReadOnlySpan<int> next = rows.TargetsOf(members.Targets[Math.Min(at + 1, last)]);
            foreach (int target in next[..Math.Min(next.Length, Rows.Lookahead)])
            {
                groupOf.Prefetch(target);
            }

            int member = members.Targets[at];
            ReadOnlySpan<int> targets = rows.TargetsOf(member);
            ReadOnlySpan<double> weights = rows.WeightsOf(member);
            for (int arc = 0; arc < targets.Length; arc++)
            {
                groupOf.Prefetch(targets[Math.Min(arc + Rows.Lookahead, targets.Length - 1)]);
                count = row.Add(groupOf[targets[arc]], weights.IsEmpty ? one : codec.From(weights[arc]), count);
            }

            // An undirected loop is in its row once, but must count from both ends like the group's other inner edges.
            if (fine.LoopCount > 0 && !fine.Directed && targets.IndexOf(member) is var loop and >= 0)
            {
                count = row.Add(group, weights.IsEmpty ? one : codec.From(weights[loop]), count);
            }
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

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        int AddParts(ReadOnlySpan<int> ofGroup, int direction, RowSummer<TSum>.OpenRow row)
        {
            int count = 0;
            foreach (int part in ofGroup)
            {
                long first = ((long)part * directions) + direction;
                for (long arc = starts[first] + 1, end = starts[first + 1]; arc < end; arc++)
                {
                    count = row.Add(slots.PositionOf(ids[arc]), amounts[arc], count);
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
