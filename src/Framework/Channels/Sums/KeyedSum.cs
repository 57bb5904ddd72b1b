using System.Runtime.CompilerServices;
using BspGraph.Channels;
using BspGraph.Engine;
using BspGraph.Exchange;
using BspGraph.Memory;
using BspGraph.Storage;

namespace BspGraph;

/// <summary>
/// A running total for each label, such as a community's size, at first 0. Additions are seen from the next superstep on. The
/// totals are spread over the workers, and each hears only of the labels in use on it. They are whole numbers, so that they are
/// exact; scale fractions to fixed point.
/// </summary>
public sealed class KeyedSum : ProgramChannel
{
    private const int Lookahead = 16;

    private NativeArray<long> _totals = null!;
    private ShardLists<Addition> _additions = null!;

    internal LabelSpace Space { get; private set; } = null!;

    /// <summary>Whether a barrier of this stage has brought additions.</summary>
    internal bool IsInUse { get; set; }

    internal Cursor<long> Totals => _totals.Start;

    internal bool HasAdditions => !_additions.IsEmpty;

    /// <summary>Null unless the graph is spread over ranks.</summary>
    internal KeyedSumExchange? Exchange { get; private set; }

    /// <summary>The label's total.</summary>
    public long this[Label label]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _totals[label.Slot];
    }

    /// <summary>Adds to a label's total.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(VertexRef vertex, Label label, long amount)
    {
        if (vertex.Lane.Stage.Turn.InOrder)
        {
            _totals[label.Slot] += amount;
        }
        else
        {
            _additions.Add(vertex.Lane.Thread, label.Slot, new Addition(label.Slot, amount));
        }
    }

    /// <summary>All ranks call this together.</summary>
    internal double SumOfSquares()
    {
        (Slots slots, Peers peers) = (Stage.Partition.Slots, Stage.Peers);
        UInt128 mine = 0;
        Stage.Team.ForRanges(slots.OwnCount, (_, start, end) => Include(SumOfSquares(_totals.Slice(start, end - start))));
        Stage.Team.ForRanges(Space.Count - slots.Count, (_, start, end) =>
        {
            UInt128 part = 0;
            for (int slot = slots.Count + start; slot < slots.Count + end; slot++)
            {
                part += Space.OwnerOf(slot) == peers.Rank ? SumOfSquares(_totals.Slice(slot, 1)) : 0;
            }

            Include(part);
        });

        UInt128 sum = 0;
        long[] halves = peers.Concatenate<long>([(long)(ulong)(mine >> 64), (long)(ulong)mine]);
        for (int index = 0; index < halves.Length; index += 2)
        {
            sum += new UInt128((ulong)halves[index], (ulong)halves[index + 1]);
        }

        return (double)sum;

        void Include(UInt128 part)
        {
            lock (_additions)
            {
                mine += part;
            }
        }
    }

    internal void MakeRoom(int labels)
    {
        _totals.EnsureLength(labels);
        Exchange?.MakeRoom(labels);
    }

    internal override void Join(List<ProgramChannel> channels) => Space = LabelSpace.Join(channels, this);

    internal override void Enter(Stage stage)
    {
        base.Enter(stage);
        (_totals, IsInUse) = (new(stage.Partition.Slots.Count), false);
        _additions = new(stage.Lanes.Length);
        Exchange = stage.IsSpread ? new KeyedSumExchange(this, _totals, _additions, stage) : null;
    }

    internal override void Leave()
    {
        base.Leave();
        _totals.Dispose();
        _additions.Dispose();
        Exchange?.Dispose();
    }

    internal override void Send() => IsInUse |= HasAdditions;

    internal override void Expect(long bytes) => Space.Expect(bytes);

    internal override void Unpack(int thread, Chunk chunk) => Exchange!.Unpack(thread, chunk);

    internal override void Settle(bool endsRound) => IsInUse = IsInUse || HasAdditions;

    internal override void Apply(int thread)
    {
        for (int shard = thread; shard < _additions.ShardCount; shard += _additions.Threads)
        {
            for (int from = 0; from < _additions.Threads; from++)
            {
                NativeList<Addition> list = _additions.From(from, shard);
                (Cursor<Addition> additions, Cursor<long> totals) = (list.Start, _totals.Start);
                for (long index = 0, last = list.Count - 1; index <= last; index++)
                {
                    totals.Prefetch(additions[Math.Min(index + Lookahead, last)].Slot);
                    totals[additions[index].Slot] += additions[index].Amount;
                }

                list.Clear();
            }
        }
    }

    internal override void Save(Batch state) => Records.Write(state, Space.Count, Stage.Team, (_, slot, part) =>
    {
        if (_totals[slot] != 0 && Space.OwnerOf(slot) == Stage.Peers.Rank)
        {
            part.Begin(Space.IdOf(slot)).WritePacked(_totals[slot]);
        }
    });

    internal override void Restore(BatchReader state, Func<long, int> slotOf) =>
        Records.Read(state, Space.InternAlone, slot => _additions.Add(0, slot, new Addition(slot, state.ReadPacked())));

    private static UInt128 SumOfSquares(ReadOnlySpan<long> totals)
    {
        // The squares of most totals, and their sum over a range, fit in one word.
        const int SmallBits = 24;
        (ulong small, UInt128 large) = (0, 0);
        foreach (long total in totals)
        {
            if ((ulong)total < 1 << SmallBits && small < long.MaxValue)
            {
                small += (ulong)(total * total);
            }
            else
            {
                large += new UInt128((ulong)Math.BigMul(total, total, out long low), (ulong)low);
            }
        }

        return large + small;
    }

    internal readonly record struct Addition(int Slot, long Amount);
}
