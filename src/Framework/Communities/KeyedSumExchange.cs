using System.Numerics;
using System.Runtime.CompilerServices;
using BspGraph.Engine;
using BspGraph.Exchange;
using BspGraph.Memory;

namespace BspGraph.Communities;

/// <summary>
/// Keeps a <see cref="KeyedSum"/> the same on all ranks. Each applies its own additions and sends their sum to the label's owner,
/// which sends the new total to the subscribers that do not know it. Two ranks have no third to tell, so they just swap their
/// sums, and need no second round.
/// </summary>
internal sealed class KeyedSumExchange(NativeArray<long> totals, LabelSpace space, int channel, int rank) : IDisposable
{
    private const int Lookahead = 16;

    // Bounds the memory of a superstep in which every vertex adds.
    private const int MostTouched = 1 << 17;

    // The labels added to in this superstep, and those of them that more than one rank added to.
    private readonly NativeArray<ulong> _isTouched = Bits.ForCount(totals.Length);
    private readonly NativeArray<ulong> _isContested = Bits.ForCount(totals.Length);
    private readonly NativeList<(int Slot, long Before)> _touchedHere = new();
    private readonly NativeList<(int Slot, int FirstRank)> _changedAtOwner = new();

    public void MakeRoom(int labels)
    {
        _isTouched.EnsureLength(Bits.WordsFor(labels));
        _isContested.EnsureLength(Bits.WordsFor(labels));
    }

    public void Dispose()
    {
        _isTouched.Dispose();
        _isContested.Dispose();
        _touchedHere.Dispose();
        _changedAtOwner.Dispose();
    }

    /// <summary>Applies this rank's additions, and sends their sums to the owners.</summary>
    public void Send(Wire wire, LaneLists<KeyedSum.Addition> additions)
    {
        for (int thread = 0; thread < additions.Count; additions.Clear(thread++))
        {
            for (ReadOnlySpan<KeyedSum.Addition> rest = additions[thread].Span; !rest.IsEmpty;)
            {
                int count = Math.Min(rest.Length, MostTouched);
                Add(rest[..count]);
                rest = rest[count..];
                if (_touchedHere.Count >= MostTouched)
                {
                    SendTouched(wire);
                }
            }
        }

        SendTouched(wire);
        if (space.IsSharedByTwo)
        {
            SendTotals(wire);
        }
    }

    [SkipLocalsInit]
    public void Receive(Arrival arrival)
    {
        Batch batch = arrival.Batch;
        Span<(long Label, long Amount)> run = stackalloc (long, long)[128];
        while (arrival.HasMore)
        {
            // Finding a label and changing its total are two trips to memory, each overlapped along the run.
            int count = 0;
            for (; count < run.Length && arrival.HasMore; count++)
            {
                run[count] = (batch.ReadPacked(), batch.ReadPacked());
                space.PrefetchFind(run[count].Label);
            }

            foreach (ref (long Label, long Amount) change in run[..count])
            {
                totals.Prefetch(change.Label = space.Intern(change.Label, rank));
                _isTouched.PrefetchBit(change.Label);
            }

            foreach ((long slot, long amount) in run[..count])
            {
                if (arrival.Kind == Section.Totals)
                {
                    totals[slot] = amount;
                }
                else if (space.IsSharedByTwo)
                {
                    totals[slot] += amount;
                }
                else
                {
                    AddAtOwner((int)slot, amount, arrival.From);
                }
            }
        }
    }

    public void SendTotals(Wire wire)
    {
        wire.Open(channel, Section.Totals);
        ReadOnlySpan<(int Slot, int Rank)> fresh = space.NewSubscriptions.Span;
        for (int index = 0; index < fresh.Length; index++)
        {
            Prefetch(fresh[Math.Min(index + Lookahead, fresh.Length - 1)].Slot);
            (int slot, int subscriber) = fresh[index];
            if (!_isTouched.Has(slot))
            {
                Write(wire.To[subscriber], slot, totals[slot]);
            }
        }

        ReadOnlySpan<(int Slot, int FirstRank)> changed = _changedAtOwner.Span;
        for (int index = 0; index < changed.Length; index++)
        {
            int ahead = changed[Math.Min(index + Lookahead, changed.Length - 1)].Slot;
            Prefetch(ahead);
            _isContested.PrefetchBit(ahead);
            (int slot, int firstRank) = changed[index];

            // A rank has applied its own additions, so if they were the only ones it knows the total.
            int knowing = firstRank + ((rank - firstRank) * Unsafe.BitCast<bool, byte>(_isContested.Has(slot)));
            _isTouched.Unset(slot);
            _isContested.Unset(slot);
            ReadOnlySpan<byte> subscribers = space.SubscribersOf(slot);
            for (int group = 0; group < subscribers.Length; group++)
            {
                for (int rest = subscribers[group] & ~BitOf(knowing, group); rest != 0; rest &= rest - 1)
                {
                    Write(wire.To[(group * 8) + BitOperations.TrailingZeroCount(rest)], slot, totals[slot]);
                }
            }
        }

        _changedAtOwner.Clear();
        wire.Close();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int BitOf(int rank, int group) => Unsafe.BitCast<bool, byte>(rank >> 3 == group) << (rank & 7);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Prefetch(int slot)
    {
        space.Prefetch(slot);
        totals.Prefetch(slot);
        _isTouched.PrefetchBit(slot);
    }

    private void Add(ReadOnlySpan<KeyedSum.Addition> additions)
    {
        (Cursor<ulong> isTouched, long count) = (_isTouched.Start, _touchedHere.Count);
        _touchedHere.Reserve(count + additions.Length);
        Cursor<(int Slot, long Before)> touched = _touchedHere.Start;
        for (int index = 0; index < additions.Length; index++)
        {
            int ahead = additions[Math.Min(index + Lookahead, additions.Length - 1)].Slot;
            totals.Prefetch(ahead);
            isTouched.Prefetch(ahead >> 6);
            (int slot, long amount) = additions[index];
            touched[count] = (slot, totals[slot]);
            totals[slot] += amount;
            count += (long)(~isTouched[slot >> 6] >> slot) & 1;
            isTouched[slot >> 6] |= 1UL << slot;
        }

        _touchedHere.Count = count;
    }

    private void SendTouched(Wire wire)
    {
        wire.Open(channel, Section.ToOwners);
        ReadOnlySpan<(int Slot, long Before)> touched = _touchedHere.Span;
        for (int index = 0; index < touched.Length; index++)
        {
            Prefetch(touched[Math.Min(index + Lookahead, touched.Length - 1)].Slot);
            (int slot, long before) = touched[index];
            (long amount, int owner) = (totals[slot] - before, space.OwnerOf(slot));
            bool concernsOthers = (amount != 0) & ((owner != rank) | space.IsSubscribed(slot));
            if (!space.IsSharedByTwo && concernsOthers && owner == rank)
            {
                _changedAtOwner.Add((slot, rank));
                continue;
            }

            _isTouched.Unset(slot);
            if (concernsOthers)
            {
                Write(wire.To[space.IsSharedByTwo ? 1 - rank : owner], slot, amount);
            }
        }

        _touchedHere.Clear();
        wire.Close();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddAtOwner(int slot, long amount, int from)
    {
        totals[slot] += amount;
        if (_isTouched.TrySet(slot))
        {
            _changedAtOwner.Add((slot, from));
        }
        else
        {
            _isContested.Set(slot);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Write(Batch batch, int slot, long amount) => batch.WritePacked(space.IdOf(slot), amount);
}
