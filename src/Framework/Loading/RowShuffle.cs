using System.Runtime.InteropServices;
using BspGraph.Exchange;
using BspGraph.Memory;
using BspGraph.Storage;
using BspGraph.Threading;

namespace BspGraph.Loading;

/// <summary>Sends whole rows to their owners. Positions rise with ids, so a row that was in order stays so.</summary>
/// <remarks>A record is an id, the targets in 4 or 8 bytes each, and the weights. Its topic is its direction.</remarks>
internal sealed class RowShuffle(GraphShape shape, long least, long most, Peers peers)
{
    private readonly bool _isWide = least < 0 || most > uint.MaxValue;

    private int Directions => shape.Directed ? 2 : 1;

    /// <summary>All ranks call this together.</summary>
    public static Partition Run(RowSource source, GraphShape shape, Placement placement, Peers peers)
    {
        var shuffle = new RowShuffle(shape, peers.Min(source.Range.Least), peers.Max(source.Range.Most), peers);
        Slots slots;
        Rows[] rows;
        using (Delivery delivery = shuffle.Send(source, placement))
        {
            // What was sent need not stay beside what arrived and the rows.
            peers.ReleaseBatches();
            slots = new Slots(shuffle.CollectIds(delivery), placement, peers);
            rows = shuffle.Receive(delivery, slots);
        }

        peers.ReleaseBatches();
        return new Partition(slots, rows[0], shape.Directed ? rows[1] : null, placement, peers);
    }

    private Delivery Send(RowSource source, Placement placement)
    {
        using Owners owners = placement.Locate(source.CollectIds, peers);
        peers.Team.ForEach(source.Blocks * Directions, (thread, item) =>
        {
            peers.Cancellation.ThrowIfCancellationRequested();
            Outbox outbox = peers.OutboxOf(thread).About(item % Directions);
            source.Read(
                thread, item / Directions, incoming: item % Directions == 1,
                (id, targets, weights) => Write(outbox.To(owners.Of(id)), id, targets, weights));
        });
        return peers.Exchange("rows");
    }

    private void Write(Batch batch, long id, ReadOnlySpan<long> targets, ReadOnlySpan<double> weights)
    {
        batch.WritePacked(id);
        if (_isWide)
        {
            batch.WriteSpan(targets);
        }
        else
        {
            Span<uint> narrow = batch.AppendSpan<uint>(targets.Length);
            for (int arc = 0; arc < narrow.Length; arc++)
            {
                narrow[arc] = (uint)targets[arc];
            }
        }

        if (shape.Weighted)
        {
            batch.WriteSpan(weights);
        }
    }

    private Row Read(Chunk chunk) => new(
        chunk.ReadPacked(), _isWide ? chunk.ReadSpan<long>() : [], _isWide ? [] : chunk.ReadSpan<uint>(),
        shape.Weighted ? chunk.ReadSpan<double>() : []);

    private IdSet CollectIds(Delivery delivery)
    {
        var known = new IdSet(least, most, delivery.Length / sizeof(uint), peers.Team);
        delivery.Unpack((thread, chunk) =>
        {
            for (IdSet.Adder adder = known.For(thread); chunk.HasMore;)
            {
                Row row = Read(chunk);
                adder.Add(row.Id);
                adder.AddAll(row.Narrow);
                foreach (long target in row.Wide)
                {
                    adder.Add(target);
                }
            }
        });
        known.Seal();
        return known;
    }

    private Rows[] Receive(Delivery delivery, Slots slots)
    {
        NativeArray<long>[] offsets =
            [.. Enumerable.Range(0, Directions).Select(_ => new NativeArray<long>(slots.OwnCount + 1L))];
        delivery.Unpack((_, chunk) =>
        {
            while (chunk.HasMore)
            {
                // A damaged file may give a row twice, which must not overrun its place.
                Row row = Read(chunk);
                Interlocked.Add(ref offsets[chunk.Topic][slots.SlotOf(row.Id) + 1], row.Narrow.Length + row.Wide.Length);
            }
        });
        Rows[] rows = Array.ConvertAll(offsets, ends =>
        {
            long arcs = peers.Team.Accumulate(ends);
            return new Rows(ends, new(arcs), shape.Weighted ? new(arcs) : null);
        });
        delivery.Unpack((_, chunk) =>
        {
            while (chunk.HasMore)
            {
                Fill(Read(chunk), slots, rows[chunk.Topic]);
            }
        });
        return rows;
    }

    private static void Fill(Row row, Slots slots, Rows rows)
    {
        int slot = slots.SlotOf(row.Id);
        Span<int> targets = rows.TargetsOf(slot);
        slots.Known.FindPositions(row.Narrow, MemoryMarshal.Cast<int, uint>(targets));
        for (int arc = 0; arc < row.Wide.Length; arc++)
        {
            targets[arc] = slots.PositionOf(row.Wide[arc]);
        }

        row.Weights.CopyTo(rows.WeightsOf(slot));
    }

    private readonly ref struct Row(long id, ReadOnlySpan<long> wide, ReadOnlySpan<uint> narrow, ReadOnlySpan<double> weights)
    {
        public long Id { get; } = id;

        public ReadOnlySpan<long> Wide { get; } = wide;

        public ReadOnlySpan<uint> Narrow { get; } = narrow;

        public ReadOnlySpan<double> Weights { get; } = weights;
    }
}
