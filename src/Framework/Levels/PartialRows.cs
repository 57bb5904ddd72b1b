using System.Runtime.CompilerServices;
using BspGraph.Exchange;
using BspGraph.Memory;
using BspGraph.Storage;
using BspGraph.Threading;

namespace BspGraph.Levels;

/// <summary>Brings each rank's partial row of a group to the group's owner, which adds them up where they arrived.</summary>
/// <remarks>
/// A record is a group, a count, its first target, two <see cref="Widths"/>, and for each arc the step to its target and a sum.
/// Its topic is its direction.
/// </remarks>
internal sealed class PartialRows<TSum, TSums>(TSums sums, Peers peers)
    where TSum : unmanaged
    where TSums : struct, IWeightSums<TSum>
{
    /// <summary>
    /// Replaces the partial rows of each direction by the whole rows of this rank's groups, and returns those groups' slots. All
    /// ranks call this together.
    /// </summary>
    public Slots Join(NativeArray<long> ids, Rows members, SummedRows<TSum, TSums>[] summed, Placement placement)
    {
        long least = peers.Min(ids.Length == 0 ? long.MaxValue : ids[0]);
        long most = peers.Max(ids.Length == 0 ? long.MinValue : ids[ids.Length - 1]);
        Slots slots;
        using (Delivery delivery = Send(ids, members, summed, placement))
        {
            // What was sent need not stay beside what arrived and the rows.
            peers.ReleaseBatches();
            var known = new IdSet(least, most, delivery.Length / 2, peers.Team);
            NativeArray<Part>[] parts = ListParts(delivery, summed.Length, known, placement == Placement.Gathered);
            slots = new Slots(known, placement, peers);
            for (int direction = 0; direction < summed.Length; direction++)
            {
                using NativeArray<Part> mine = parts[direction];
                summed[direction] = AddUp(mine, slots);
            }
        }

        peers.ReleaseBatches();
        return slots;
    }

    private Delivery Send(NativeArray<long> ids, Rows members, SummedRows<TSum, TSums>[] summed, Placement placement)
    {
        using Owners owners = placement.Locate(ids, peers);
        for (int direction = 0; direction < summed.Length; direction++)
        {
            using SummedRows<TSum, TSums> rows = summed[direction];
            peers.Team.ForRows(members.Offsets, (thread, start, end) =>
            {
                Outbox outbox = peers.OutboxOf(thread).About(direction);
                for (int group = start; group < end; group++)
                {
                    if (members.DegreeOf(group) > 0)
                    {
                        Write(outbox.To(owners.Of(ids[group])), ids, group, rows);
                    }
                }
            });
        }

        return peers.Exchange("partial rows");
    }

    private void Write(Batch batch, NativeArray<long> ids, int group, SummedRows<TSum, TSums> rows)
    {
        ReadOnlySpan<int> targets = rows.TargetsOf(group);
        ReadOnlySpan<TSum> amounts = rows.SumsOf(group);
        (Cursor<long> idOf, long first) = (ids.Start, targets.IsEmpty ? 0 : ids[targets[0]]);
        (long steps, long previous) = (0, first);
        foreach (int target in targets)
        {
            (steps, previous) = (steps | (idOf[target] - previous), idOf[target]);
        }

        (int stepWidth, int sumWidth) = (Widths.Of(steps), sums.WidthOf(amounts));
        batch.WritePacked(idOf[group], targets.Length);
        batch.WritePacked(first, (sumWidth << 4) + stepWidth);
        long length = (long)targets.Length * (stepWidth + sumWidth);
        long start = batch.Extend(length + sizeof(long));
        (Cursor<byte> bytes, previous) = (batch.All.Start, first);
        for ((int arc, long at) = (0, start); arc < targets.Length; at += stepWidth + sumWidth, previous = idOf[targets[arc++]])
        {
            Unsafe.WriteUnaligned(ref bytes[at], idOf[targets[arc]] - previous);
            Unsafe.WriteUnaligned(ref bytes[at + stepWidth], amounts[arc]);
        }

        batch.Truncate(start + length);
    }

    /// <summary>
    /// Also seals every id that the parts mention into <paramref name="known"/>. A rank that gets all groups has all targets too.
    /// </summary>
    private NativeArray<Part>[] ListParts(Delivery delivery, int directions, IdSet known, bool getsAll)
    {
        LaneLists<Part>[] lists = [.. Enumerable.Range(0, directions).Select(_ => new LaneLists<Part>(peers.Team.Size))];
        delivery.Unpack((thread, chunk) =>
        {
            for (IdSet.Adder adder = known.For(thread); chunk.HasMore;)
            {
                var part = Part.Read(chunk);
                adder.Add(part.Group);
                for ((int arc, long target) = (0, part.FirstTarget); !getsAll && arc < part.Count; arc++)
                {
                    adder.Add(target += part.StepTo(arc));
                }

                lists[chunk.Topic][thread].Add(part);
            }
        });
        known.Seal();
        return Array.ConvertAll(lists, ofDirection =>
        {
            using (ofDirection)
            {
                return peers.Team.Join(ofDirection);
            }
        });
    }

    private SummedRows<TSum, TSums> AddUp(NativeArray<Part> parts, Slots slots)
    {
        using Rows partsOf = Groups.Of(parts.Length, part => slots.SlotOf(parts[part].Group), slots.OwnCount, peers.Team);
        using NativeArray<long> offsets = peers.Team.Fill(parts.Length + 1, next => next == 0 ? 0L : parts[next - 1].Count);
        peers.Team.Accumulate(offsets);
        return new SummedRows<TSum, TSums>(partsOf, offsets, slots.Count, sums, peers.Team, AddParts);

        int AddParts(int thread, int group, long first, long end, RowSummer<TSum>.OpenRow row, int count)
        {
            TSums codec = sums;
            foreach (int index in partsOf.Targets.Slice(first, (int)(end - first)))
            {
                Part part = parts[index];
                for ((int arc, long target) = (0, part.FirstTarget); arc < part.Count; arc++)
                {
                    count = row.Add(codec, slots.PositionOf(target += part.StepTo(arc)), part.SumOf(arc, codec), count);
                }
            }

            return count;
        }
    }

    private readonly record struct Part(
        long Group, long FirstTarget, Cursor<byte> Arcs, int Count, short StepWidth, short ArcWidth)
    {
        public static Part Read(Chunk chunk)
        {
            (long group, int count, long first) = (chunk.ReadPacked(), (int)chunk.ReadPacked(), chunk.ReadPacked());
            long widths = chunk.ReadPacked();
            (short step, short arc) = ((short)(widths & 15), (short)((widths & 15) + (widths >> 4)));
            return new Part(group, first, chunk.ReadBytes((long)count * arc).Start, count, step, arc);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public long StepTo(long arc) => Widths.Cut(Unsafe.ReadUnaligned<long>(ref Arcs[arc * ArcWidth]), StepWidth);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public TSum SumOf(long arc, TSums codec) =>
            codec.Cut(Unsafe.ReadUnaligned<TSum>(ref Arcs[(arc * ArcWidth) + StepWidth]), ArcWidth - StepWidth);
    }
}
