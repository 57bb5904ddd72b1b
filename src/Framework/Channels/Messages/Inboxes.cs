using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using BspGraph.Engine;
using BspGraph.Memory;

namespace BspGraph.Channels;

/// <summary>
/// Messages to slots, one by one. Senders post to the recipient's shard, and each shard is then delivered by one thread, without
/// locks. An inbox is one combined message, or a chain through its shard's entries. Nothing scans the slots that got no mail.
/// </summary>
internal sealed class Inboxes<T> : IDisposable
    where T : unmanaged
{
    // Below this, waking the team costs more than the work.
    private const int FewMessages = 1024;

    private readonly Combiner<T>? _combiner;
    private readonly LaneLists<int> _recipients;
    private readonly NativeArray<ulong> _hasMail;
    private readonly NativeArray<T> _combined;
    private readonly NativeArray<long> _newest;
    private readonly LaneLists<Entry> _chains;

    public Inboxes(int slots, int threads, Combiner<T>? combiner)
    {
        (_combiner, Posted, _hasMail) = (combiner, new(threads), Bits.ForCount(slots));
        (_recipients, _chains) = (new(Posted.ShardCount), new(Posted.ShardCount));
        (_combined, _newest) = (new(combiner == null ? 0 : slots), new(combiner == null ? slots : 0));
    }

    public ShardLists<(int Slot, T Message)> Posted { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Post(int thread, int slot, T message) => Posted.Add(thread, slot, (slot, message));

    /// <summary>Replaces all inboxes by what was posted, and wakes the recipients.</summary>
    public void DeliverAll(Stage stage)
    {
        long work = Posted.Total + _recipients.Total;
        if (work > 0)
        {
            stage.Team.ForEach(Posted.ShardCount, isWorthSharing: work > FewMessages, (thread, shard) =>
                stage.Lanes[thread].WakeUps.AddAll(Deliver(shard)));
        }
    }

    /// <summary>Replaces a shard's inboxes by what was posted to it, and returns the recipients.</summary>
    public ReadOnlySpan<int> Deliver(int shard)
    {
        NativeList<int> recipients = _recipients[shard];
        foreach (int old in recipients)
        {
            _hasMail[old >> 6] = 0;
        }

        recipients.Clear();
        _chains.Clear(shard);
        for (int thread = 0; thread < Posted.Threads; thread++)
        {
            if (_combiner == null)
            {
                Chain(Posted.From(thread, shard), recipients, _chains[shard]);
            }
            else
            {
                Combine(Posted.From(thread, shard), recipients, _combiner);
            }
        }

        Posted.ClearShard(shard);
        return recipients.Span;
    }

    /// <summary>The one message of a recipient, where there is a combiner.</summary>
    public T CombinedFor(int slot) => _combined[slot];

    /// <summary>
    /// Adds the slot's messages to the first <paramref name="count"/> in the buffer, and returns the new count.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Read(int slot, Scratch<T> buffer, int count)
    {
        if (!_hasMail.Has(slot))
        {
            return count;
        }

        if (_combiner != null)
        {
            buffer.Take(count + 1)[count] = _combined[slot];
            return count + 1;
        }

        NativeList<Entry> entries = _chains[Posted.ShardOf(slot)];
        for (long next = _newest[slot]; next >= 0; next = entries[next].Older)
        {
            buffer.Take(count + 1)[count++] = entries[next].Message;
        }

        return count;
    }

    public void Dispose()
    {
        Posted.Dispose();
        _recipients.Dispose();
        _hasMail.Dispose();
        _combined.Dispose();
        _newest.Dispose();
        _chains.Dispose();
    }

    private void Combine(NativeList<(int Slot, T Message)> posted, NativeList<int> recipients, Combiner<T> combiner)
    {
        foreach ((int slot, T message) in posted)
        {
            if (_hasMail.TrySet(slot))
            {
                recipients.Add(slot);
                _combined[slot] = message;
            }
            else
            {
                _combined[slot] = combiner.Combine(_combined[slot], message);
            }
        }
    }

    private void Chain(NativeList<(int Slot, T Message)> posted, NativeList<int> recipients, NativeList<Entry> entries)
    {
        foreach ((int slot, T message) in posted)
        {
            bool isFirst = _hasMail.TrySet(slot);
            if (isFirst)
            {
                recipients.Add(slot);
            }

            entries.Add(new Entry(isFirst ? -1 : _newest[slot], message));
            _newest[slot] = entries.Count - 1;
        }
    }

    [StructLayout(LayoutKind.Sequential, Pack = 4)]
    private readonly record struct Entry(long Older, T Message);
}
