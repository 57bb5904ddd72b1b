using System.Numerics;
using System.Runtime.CompilerServices;
using BspGraph.Engine;
using BspGraph.Exchange;
using BspGraph.Memory;

namespace BspGraph.Channels;

/// <summary>
/// Keeps a <see cref="KeyedSum"/> the same on all ranks. Each applies its own additions and sends their sum to the label's owner,
/// which sends the new total to the subscribers that do not know it. Two ranks have no third to tell, so they just swap their
/// sums, and need no second round. A thread does all this for one shard of the labels at a time.
/// </summary>
internal sealed class KeyedSumExchange(
    KeyedSum sum, NativeArray<long> totals, ShardLists<KeyedSum.Addition> additions, Stage stage) : IDisposable
{
    private const byte Sums = 0;
    private const byte Totals = 1;
    private const int Lookahead = 16;

    // Its sums fit in the fastest cache.
    private const int LongestRun = 2048;

    private readonly LabelSpace _space = sum.Space;
    private readonly int _rank = stage.Peers.Rank;
    private readonly bool _isSwapped = stage.Peers.Size == 2;

    // The own labels added to in this superstep, and those of them that more than one rank added to.
    private readonly NativeArray<ulong> _isTouched = Bits.ForCount(totals.Length);
    private readonly NativeArray<ulong> _isContested = Bits.ForCount(totals.Length);
    private readonly LaneLists<(int Slot, int FirstRank)> _changedAtOwner = new(additions.ShardCount);
    private readonly ShardLists<(int Slot, int From, long Amount)> _arrived = new(stage.Lanes.Length);

    private Subscriptions Subscriptions => _space.Subscriptions!;

    public void MakeRoom(int labels)
    {
        _isTouched.EnsureLength(Bits.WordsFor(labels));
        _isContested.EnsureLength(Bits.WordsFor(labels));
    }

    public void Dispose()
    {
        _isTouched.Dispose();
        _isContested.Dispose();
        _changedAtOwner.Dispose();
        _arrived.Dispose();
    }

    /// <summary>Applies this rank's additions, and sends their sums to the owners.</summary>
    public void SendAdditions(int shard, Outbox outbox)
    {
        outbox.About(sum.TopicOf(Sums));
        if (_isSwapped)
        {
            // To a new subscriber, the total so far is one more addition to its 0.
            SendFirstTotals(shard, outbox);
        }

        for (int thread = 0; thread < additions.Threads; thread++)
        {
            NativeList<KeyedSum.Addition> list = additions.From(thread, shard);
            for (long done = 0; done < list.Count; done += LongestRun)
            {
                AddAndSend(list.Slice(done, (int)Math.Min(list.Count - done, LongestRun)), shard, outbox);
            }
        }

        additions.ClearShard(shard);
    }

    /// <summary>At the owner, applies the other ranks' additions, and sends the totals to those that do not know them.</summary>
    public void SendTotals(int shard, Outbox outbox)
    {
        NativeList<(int Slot, int FirstRank)> changed = _changedAtOwner[shard];
        for (int thread = 0; thread < _arrived.Threads; thread++)
        {
            AddAtOwner(_arrived.From(thread, shard), changed);
        }

        _arrived.ClearShard(shard);
        SendFirstTotals(shard, outbox.About(sum.TopicOf(_isSwapped ? Sums : Totals)));
        for (long index = 0; index < changed.Count; index++)
        {
            int ahead = changed[Math.Min(index + Lookahead, changed.Count - 1)].Slot;
            Prefetch(ahead);
            _isContested.PrefetchBit(ahead);
            (int slot, int firstRank) = changed[index];

            // A rank has applied its own additions, so if they were the only ones it knows the total.
            int knowing = firstRank + ((_rank - firstRank) * Unsafe.BitCast<bool, byte>(_isContested.Has(slot)));
            _isTouched.Unset(slot);
            _isContested.Unset(slot);
            for (int word = 0; word < Subscriptions.Words; word++)
            {
                for (ulong rest = Subscriptions.Of(slot, word) & ~BitOf(knowing, word); rest != 0; rest &= rest - 1)
                {
                    Write(outbox, (word << 6) + BitOperations.TrailingZeroCount(rest), slot, totals[slot], _rank);
                }
            }
        }

        changed.Clear();
    }

    [SkipLocalsInit]
    public void Unpack(int thread, Chunk chunk)
    {
        sum.IsInUse = true;
        (bool areTotals, int usualOwner) = (byte)chunk.Topic == Totals ? (true, chunk.From) : (false, _rank);
        Span<long> room = stackalloc long[Triples.Cells];
        Span<int> found = stackalloc int[Triples.Most];
        for (Cursor<long> sums = totals.Start; chunk.HasMore;)
        {
            var run = Triples.Read(chunk, room);
            if (!_isSwapped)
            {
                run.Third.Fill(usualOwner);
            }

            Span<int> slots = _space.InternAll(run.First, run.Third, found);
            for (int index = 0; _isSwapped && index < Math.Min(Lookahead, slots.Length); index++)
            {
                sums.Prefetch(slots[index]);
            }

            for (int index = 0; index < slots.Length; index++)
            {
                if (_isSwapped)
                {
                    sums.Prefetch(slots[Math.Min(index + Lookahead, slots.Length - 1)]);
                    Interlocked.Add(ref sums[slots[index]], run.Second[index]);
                }
                else if (areTotals)
                {
                    sums[slots[index]] = run.Second[index];
                }
                else
                {
                    _arrived.Add(thread, slots[index], (slots[index], chunk.From, run.Second[index]));
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong BitOf(int rank, int word) => (ulong)Unsafe.BitCast<bool, byte>(rank >> 6 == word) << rank;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Prefetch(int slot)
    {
        _space.Prefetch(slot);
        totals.Prefetch(slot);
        _isTouched.PrefetchBit(slot);
    }

    /// <summary>A label that has changed goes to all of its subscribers anyway.</summary>
    private void SendFirstTotals(int shard, Outbox outbox)
    {
        for (int thread = 0; thread < additions.Threads; thread++)
        {
            NativeList<(int Slot, int Rank)> fresh = Subscriptions.Fresh.From(thread, shard);
            for (long index = 0; index < fresh.Count; index++)
            {
                Prefetch(fresh[Math.Min(index + Lookahead, fresh.Count - 1)].Slot);
                (int slot, int subscriber) = fresh[index];
                if (!_isTouched.Has(slot))
                {
                    Write(outbox, subscriber, slot, totals[slot], _rank);
                }
            }
        }
    }

    /// <summary>
    /// Applies a run of additions, and sends their sums. A small table finds most of those to one label, where an exact one would
    /// cost a trip to memory for each.
    /// </summary>
    [SkipLocalsInit]
    private void AddAndSend(ReadOnlySpan<KeyedSum.Addition> run, int shard, Outbox outbox)
    {
        Span<int> slots = stackalloc int[LongestRun];
        Span<long> amounts = stackalloc long[LongestRun];
        Span<ushort> latest = stackalloc ushort[2 << BitOperations.Log2((uint)run.Length)];
        latest.Clear();
        (Cursor<long> sums, int count) = (totals.Start, 0);
        for (int index = 0; index < run.Length; index++)
        {
            sums.Prefetch(run[Math.Min(index + Lookahead, run.Length - 1)].Slot);
            (int slot, long amount) = run[index];
            sums[slot] += amount;

            // Without a branch: the sum is the one that the table names if that has this label, and else a new one.
            (slots[count], amounts[count]) = (slot, 0);
            ref ushort place = ref latest[slot & (latest.Length - 1)];
            int at = count + ((place - count) & -Unsafe.BitCast<bool, byte>(slots[place] == slot));
            amounts[place = (ushort)at] += amount;
            count += Unsafe.BitCast<bool, byte>(at == count);
        }

        SendSums(slots[..count], amounts, shard, outbox);
    }

    private void SendSums(ReadOnlySpan<int> slots, ReadOnlySpan<long> amounts, int shard, Outbox outbox)
    {
        (Subscriptions subscriptions, int rank) = (Subscriptions, _rank);
        for (int index = 0; index < slots.Length; index++)
        {
            _space.Prefetch(slots[Math.Min(index + Lookahead, slots.Length - 1)]);
            (int slot, long amount) = (slots[index], amounts[index]);
            int owner = _space.OwnerOf(slot);
            bool concernsOthers = (amount != 0) & ((owner != rank) | subscriptions.HasAny(slot));
            if (concernsOthers && (_isSwapped || owner != rank))
            {
                Write(outbox, _isSwapped ? 1 - rank : owner, slot, amount, owner);
            }
            else if (concernsOthers && _isTouched.TrySet(slot))
            {
                _changedAtOwner[shard].Add((slot, rank));
            }
        }
    }

    private void AddAtOwner(NativeList<(int Slot, int From, long Amount)> arrived, NativeList<(int Slot, int FirstRank)> changed)
    {
        for (long index = 0; index < arrived.Count; index++)
        {
            int ahead = arrived[Math.Min(index + Lookahead, arrived.Count - 1)].Slot;
            totals.Prefetch(ahead);
            _isTouched.PrefetchBit(ahead);
            (int slot, int from, long amount) = arrived[index];
            totals[slot] += amount;
            if (_isTouched.TrySet(slot))
            {
                changed.Add((slot, from));
            }
            else
            {
                _isContested.Set(slot);
            }
        }
    }

    // A swapped sum may be unpacked before the change that brings its label, and so names the label's owner too.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Write(Outbox outbox, int rank, int slot, long amount, int owner) =>
        outbox.Add(rank, _space.IdOf(slot), amount, _isSwapped ? owner : 0);
}
