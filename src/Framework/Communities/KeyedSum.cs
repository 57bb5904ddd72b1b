using System.Numerics;
using System.Runtime.CompilerServices;
using BspGraph.Communities;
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
    private const int MostShardBits = 4;

    // Labels that share a cache line share a shard.
    private const int StripeBits = 6;

    private NativeArray<long> _totals = null!;

    // Each thread keeps a list for each shard of the labels, so that the shards can be applied at once without locks.
    private LaneLists<Addition> _additions = null!;
    private int _shardBits;

    // Null on a lone rank.
    private KeyedSumExchange? _exchange;

    internal LabelSpace Space { get; set; } = null!;

    /// <summary>Whether a barrier of this stage has brought additions.</summary>
    internal bool IsInUse { get; private set; }

    internal Cursor<long> Totals => _totals.Start;

    internal override Signals Signals => _additions.IsEmpty ? Signals.None : Signals.KeyedTotalsChange;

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
            int shard = (label.Slot >> StripeBits) & ((1 << _shardBits) - 1);
            _additions[(vertex.Lane.Thread << _shardBits) + shard].Add(new Addition(label.Slot, amount));
        }
    }

    /// <summary>All ranks call this together.</summary>
    internal double SumOfSquares()
    {
        (Slots slots, Peers peers) = (Stage.Partition.Slots, Stage.Peers);
        UInt128 mine = 0;
        Stage.Team.ForRanges(slots.OwnCount, (_, start, end) =>
        {
            UInt128 part = SumOfSquares(_totals.Slice(start, end - start));
            lock (_additions)
            {
                mine += part;
            }
        });
        for (int slot = slots.Count; slot < Space.Count; slot++)
        {
            mine += Space.OwnerOf(slot) == peers.Rank ? SumOfSquares(_totals.Slice(slot, 1)) : 0;
        }

        UInt128 sum = 0;
        long[] halves = peers.Concatenate<long>([(long)(ulong)(mine >> 64), (long)(ulong)mine]);
        for (int index = 0; index < halves.Length; index += 2)
        {
            sum += new UInt128((ulong)halves[index], (ulong)halves[index + 1]);
        }

        return (double)sum;
    }

    internal void MakeRoom(int labels)
    {
        _totals.EnsureLength(labels);
        _exchange?.MakeRoom(labels);
    }

    internal override void Enter(Stage stage)
    {
        base.Enter(stage);
        _shardBits = Math.Min(BitOperations.Log2((uint)stage.Lanes.Length), MostShardBits);
        (_totals, _additions, IsInUse) = (new(stage.Partition.Slots.Count), new(stage.Lanes.Length << _shardBits), false);
        _exchange = stage.Peers.Size > 1 ? new KeyedSumExchange(_totals, Space, Index, stage.Peers.Rank) : null;
    }

    internal override void Leave()
    {
        base.Leave();
        _totals.Dispose();
        _additions.Dispose();
        _exchange?.Dispose();
    }

    internal override void SendLast(Wire wire, bool endsRound)
    {
        IsInUse |= !_additions.IsEmpty;
        _exchange?.Send(wire, _additions);
    }

    internal override void Receive(Arrival arrival) => _exchange!.Receive(arrival);

    internal override void Apply(int thread)
    {
        int shards = 1 << _shardBits;
        for (int list = thread; thread < shards && list < _additions.Count; list += shards)
        {
            ReadOnlySpan<Addition> additions = _additions[list].Span;
            Cursor<long> totals = _totals.Start;
            for (int index = 0; index < additions.Length; index++)
            {
                totals.Prefetch(additions[Math.Min(index + Lookahead, additions.Length - 1)].Slot);
                totals[additions[index].Slot] += additions[index].Amount;
            }

            _additions.Clear(list);
        }
    }

    internal override void SendTotals(Wire wire) => _exchange!.SendTotals(wire);

    internal override void Save(Batch state)
    {
        for (int slot = 0; slot < Space.Count; slot++)
        {
            if (_totals[slot] != 0 && Space.OwnerOf(slot) == Stage.Peers.Rank)
            {
                state.Write(true);
                state.WritePacked(Space.IdOf(slot), _totals[slot]);
            }
        }

        state.Write(false);
    }

    internal override void Restore(Batch state, Func<long, int> slotOf) => Records.Read(
        state, id => Space.Intern(id, Stage.Peers.Rank), slot => _additions[0].Add(new Addition(slot, state.ReadPacked())));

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
