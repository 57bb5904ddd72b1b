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

    private NativeArray<long> _totals = null!;
    private LaneLists<Addition> _additions = null!;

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
            _additions[vertex.Lane.Thread].Add(new Addition(label.Slot, amount));
        }
    }

    /// <summary>All ranks call this together.</summary>
    internal double SumOfSquares()
    {
        (Slots slots, Peers peers) = (Stage.Partition.Slots, Stage.Peers);
        UInt128 mine = SumOfSquares(_totals.Slice(0, slots.OwnCount));
        for (int slot = slots.Count; slot < Space.Count; slot++)
        {
            mine += Space.OwnerOf(slot) == peers.Rank ? SumOfSquares(_totals.Slice(slot, 1)) : 0;
        }

        UInt128 sum = 0;
        foreach (UInt128 part in peers.Size == 1 ? [mine] : peers.AllGather(mine))
        {
            sum += part;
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
        (_totals, _additions, IsInUse) = (new(stage.Partition.Slots.Count), new(stage.Lanes.Length), false);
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
        ReadOnlySpan<Addition> additions = _additions[thread].Span;
        Cursor<long> totals = _totals.Start;
        for (int index = 0; index < additions.Length; index++)
        {
            totals.Prefetch(additions[Math.Min(index + Lookahead, additions.Length - 1)].Slot);
            Interlocked.Add(ref totals[additions[index].Slot], additions[index].Amount);
        }

        _additions.Clear(thread);
    }

    internal override void SendTotals(Wire wire) => _exchange!.SendTotals(wire);

    internal override void Save(Batch state)
    {
        for (int slot = 0; slot < Space.Count; slot++)
        {
            if (_totals[slot] != 0 && Space.OwnerOf(slot) == Stage.Peers.Rank)
            {
                state.Write(true);
                state.WritePacked(Space.IdOf(slot));
                state.WritePacked(_totals[slot]);
            }
        }

        state.Write(false);
    }

    internal override void Restore(Batch state, Func<long, int> slotOf) => Records.Read(
        state, id => Space.Intern(id, Stage.Peers.Rank), slot => _additions[0].Add(new Addition(slot, state.ReadPacked())));

    private static UInt128 SumOfSquares(ReadOnlySpan<long> totals)
    {
        (ulong high, ulong low) = (0, 0);
        foreach (long total in totals)
        {
            high += (ulong)Math.BigMul(total, total, out long part);
            low += (ulong)part;
            high += Unsafe.BitCast<bool, byte>(low < (ulong)part);
        }

        return new UInt128(high, low);
    }

    internal readonly record struct Addition(int Slot, long Amount);
}
