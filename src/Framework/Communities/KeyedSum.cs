using System.Numerics;
using System.Runtime.CompilerServices;
using BspGraph.Communities;
using BspGraph.Engine;
using BspGraph.Exchange;
using BspGraph.Memory;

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

    // Only with several ranks: the labels touched in this superstep, and for those owned elsewhere the sum still to send.
    private NativeArray<ulong> _isTouched = null!;
    private NativeList<int> _touched = null!;
    private NativeList<int> _changed = null!;
    private NativeArray<long> _unsent = null!;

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

    internal void MakeRoom(int labels)
    {
        _totals.EnsureLength(labels);
        if (Space.HasSubscriptions)
        {
            _unsent.EnsureLength(labels);
            _isTouched.EnsureLength(Bits.WordsFor(labels));
        }
    }

    internal override void Enter(Stage stage)
    {
        base.Enter(stage);
        int slots = stage.Partition.Slots.Count;
        int shared = stage.Peers.Size > 1 ? slots : 0;
        (_totals, _additions, IsInUse) = (new(slots), new(stage.Lanes.Length), false);
        (_isTouched, _touched, _changed, _unsent) = (Bits.ForCount(shared), new(), new(), new(shared));
    }

    internal override void Leave()
    {
        base.Leave();
        _totals.Dispose();
        _additions.Dispose();
        _isTouched.Dispose();
        _touched.Dispose();
        _changed.Dispose();
        _unsent.Dispose();
    }

    internal override void SendLast(Wire wire, bool endsRound)
    {
        IsInUse |= !_additions.IsEmpty;
        if (!Space.HasSubscriptions)
        {
            return;
        }

        for (int thread = 0; thread < _additions.Count; _additions.Clear(thread++))
        {
            Collect(_additions[thread].Span);
        }

        int rank = Stage.Peers.Rank;
        wire.Open(Index, Section.ToOwners);
        for (int index = 0; index < _touched.Count; index++)
        {
            int slot = Next(_touched, index);
            (long amount, int owner) = (_unsent[slot], Space.OwnerOf(slot));
            _unsent[slot] = 0;
            _isTouched.Unset(slot);
            if (amount != 0 && owner == rank)
            {
                AddAtOwner(slot, amount);
            }
            else if (amount != 0)
            {
                Write(wire.To[owner], slot, amount);
            }
        }

        _touched.Clear();
        wire.Close();
    }

    internal override void Receive(Arrival arrival)
    {
        int rank = Stage.Peers.Rank;
        while (arrival.HasMore)
        {
            (long id, long amount) = (arrival.Batch.ReadPacked(), arrival.Batch.ReadPacked());
            if (arrival.Kind == Section.Totals)
            {
                _totals[Space.Find(id)] = amount;
            }
            else
            {
                AddAtOwner(Space.Intern(id, rank), amount);
            }
        }
    }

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

    internal override void SendTotals(Wire wire)
    {
        int owner = Stage.Peers.Rank;
        wire.Open(Index, Section.Totals);
        foreach ((int slot, int rank) in Space.NewSubscriptions.Span)
        {
            if (!_isTouched.Has(slot))
            {
                Write(wire.To[rank], slot, _totals[slot]);
            }
        }

        for (int index = 0; index < _changed.Count; index++)
        {
            int slot = Next(_changed, index);
            _isTouched.Unset(slot);
            ReadOnlySpan<byte> subscribers = Space.SubscribersOf(slot);
            for (int group = 0; group < subscribers.Length; group++)
            {
                for (int rest = subscribers[group]; rest != 0; rest &= rest - 1)
                {
                    int rank = (group * 8) + BitOperations.TrailingZeroCount(rest);
                    if (rank != owner)
                    {
                        Write(wire.To[rank], slot, _totals[slot]);
                    }
                }
            }
        }

        _changed.Clear();
        wire.Close();
    }

    internal override void Save(Batch state)
    {
        for (int slot = 0; slot < Space.Count; slot++)
        {
            if (_totals[slot] != 0 && Space.OwnerOf(slot) == Stage.Peers.Rank)
            {
                state.Write(true);
                Write(state, slot, _totals[slot]);
            }
        }

        state.Write(false);
    }

    internal override void Restore(Batch state, Func<long, int> slotOf) => Records.Read(
        state, id => Space.Intern(id, Stage.Peers.Rank), slot => _additions[0].Add(new Addition(slot, state.ReadPacked())));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Next(NativeList<int> labels, int index)
    {
        int ahead = labels[Math.Min(index + Lookahead, labels.Count - 1)];
        Space.Prefetch(ahead);
        _totals.Prefetch(ahead);
        return labels[index];
    }

    private void Collect(ReadOnlySpan<Addition> additions)
    {
        for (int index = 0; index < additions.Length; index++)
        {
            _unsent.Prefetch(additions[Math.Min(index + Lookahead, additions.Length - 1)].Slot);
            (int slot, long amount) = additions[index];
            _unsent[slot] += amount;
            if (_isTouched.TrySet(slot))
            {
                _touched.Add(slot);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddAtOwner(int slot, long amount)
    {
        _totals[slot] += amount;
        if (_isTouched.TrySet(slot))
        {
            _changed.Add(slot);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Write(Batch batch, int slot, long amount)
    {
        batch.WritePacked(Space.IdOf(slot));
        batch.WritePacked(amount);
    }

    private readonly record struct Addition(int Slot, long Amount);
}
