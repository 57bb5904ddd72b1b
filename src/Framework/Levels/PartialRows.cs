using BspGraph.Exchange;
using BspGraph.Memory;
using BspGraph.Storage;
using BspGraph.Threading;

namespace BspGraph.Levels;

/// <summary>Brings each rank's partial row of a group to the group's owner, which adds them up where they arrived.</summary>
/// <remarks>
/// A record is a group, a count, and for each arc the step to its target and a sum. Its topic is its direction.
/// </remarks>
internal sealed class PartialRows<TSum, TSums>(TSums sums, Peers peers)
    where TSum : unmanaged
    where TSums : struct, IWeightSums<TSum>
{
    private readonly BatchReader[] _readers = [.. Enumerable.Range(0, peers.Team.Size).Select(_ => new BatchReader())];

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
            NativeArray<Part>[] parts = ListParts(delivery, summed.Length, known);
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
        (Cursor<long> idOf, TSums codec) = (ids.Start, sums);
        batch.WritePacked(idOf[group], targets.Length);
        for ((int arc, long previous) = (0, 0L); arc < targets.Length; previous = idOf[targets[arc++]])
        {
            batch.WritePacked(idOf[targets[arc]] - previous);
            codec.Write(batch, amounts[arc]);
        }
    }

    /// <summary>Also seals every id that the parts mention into <paramref name="known"/>.</summary>
    private NativeArray<Part>[] ListParts(Delivery delivery, int directions, IdSet known)
    {
        LaneLists<Part>[] lists = [.. Enumerable.Range(0, directions).Select(_ => new LaneLists<Part>(peers.Team.Size))];
        delivery.Unpack((thread, chunk) =>
        {
            for ((TSums codec, IdSet.Adder adder) = (sums, known.For(thread)); chunk.HasMore;)
            {
                var part = new Part(chunk.ReadPacked(), (int)chunk.ReadPacked(), chunk.Rest);
                adder.Add(part.Group);
                for ((int left, long target) = (part.Count, 0L); left > 0; left--)
                {
                    adder.Add(target += chunk.ReadPacked());
                    codec.Read(chunk);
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
        return new SummedRows<TSum, TSums>(partsOf, part => parts[part].Count, slots.Count, sums, peers.Team, AddParts);

        int AddParts(int thread, int group, long first, long end, RowSummer<TSum>.OpenRow row, int count)
        {
            (BatchReader reader, TSums codec) = (_readers[thread], sums);
            foreach (int part in partsOf.Targets.Slice(first, (int)(end - first)))
            {
                reader.Open(parts[part].Arcs);
                for ((int left, long target) = (parts[part].Count, 0L); left > 0; left--)
                {
                    count = row.Add(codec, slots.PositionOf(target += reader.ReadPacked()), codec.Read(reader), count);
                }
            }

            return count;
        }
    }

    private readonly record struct Part(long Group, int Count, Bytes Arcs);
}
