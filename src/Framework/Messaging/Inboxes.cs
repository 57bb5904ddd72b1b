using System.Numerics;
using System.Runtime.CompilerServices;
using BspGraph.Engine;
using BspGraph.Memory;

namespace BspGraph.Messaging;

/// <summary>
/// Messages to this rank's vertices, one by one. Senders post to the recipient's shard, and each shard is then delivered by one
/// thread, without locks. An inbox is a chain through its shard's entries, so nothing scans the vertices that got no mail.
/// </summary>
internal sealed class Inboxes<T> : IDisposable
    where T : unmanaged
{
    private readonly Combiner<T>? _combiner;
    private readonly int _shards;
    private readonly LaneLists<(int Slot, T Message)> _posted;
    private readonly LaneLists<Entry> _delivered;
    private readonly NativeArray<int> _newestPlusOne;

    public Inboxes(int vertices, int threads, Combiner<T>? combiner)
    {
        (_combiner, _shards) = (combiner, (int)BitOperations.RoundUpToPowerOf2((uint)threads));
        (_posted, _delivered, _newestPlusOne) = (new(threads * _shards), new(_shards), new(vertices));
    }

    public int Shards => _shards;

    /// <summary>How many messages the next delivery has to drop or bring.</summary>
    public long CountWork()
    {
        long count = 0;
        for (int index = 0; index < _posted.Count; index++)
        {
            count += _posted[index].Count + (index < _shards ? _delivered[index].Count : 0);
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Post(int thread, int slot, T message) => _posted[(thread * _shards) + ShardOf(slot)].Add((slot, message));

    /// <summary>Replaces a shard's inboxes by what was posted to it, and wakes the recipients.</summary>
    public void Deliver(int shard, WakeUps woken)
    {
        NativeList<Entry> entries = _delivered[shard];
        foreach (Entry old in entries.Span)
        {
            _newestPlusOne[old.Slot] = 0;
        }

        entries.Clear();
        for (int index = shard; index < _posted.Count; index += _shards)
        {
            foreach ((int slot, T message) in _posted[index].Span)
            {
                ref int newest = ref _newestPlusOne[slot];
                if (_combiner != null && newest != 0)
                {
                    entries[newest - 1].Message = _combiner.Combine(entries[newest - 1].Message, message);
                    continue;
                }

                entries.Add(new Entry { Slot = slot, OlderPlusOne = newest, Message = message });
                newest = checked((int)entries.Count);
                woken.Add(slot);
            }

            _posted.Clear(index);
        }
    }

    /// <summary>
    /// Adds the vertex's messages to the first <paramref name="count"/> in the buffer, and returns the new count.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Read(int slot, Scratch<T> buffer, int count)
    {
        NativeList<Entry> entries = _delivered[ShardOf(slot)];
        for (int next = entries.Count == 0 ? 0 : _newestPlusOne[slot]; next != 0; next = entries[next - 1].OlderPlusOne)
        {
            buffer.Take(count + 1)[count++] = entries[next - 1].Message;
        }

        return count;
    }

    public void Dispose()
    {
        _posted.Dispose();
        _delivered.Dispose();
        _newestPlusOne.Dispose();
    }

    private int ShardOf(int slot) => (slot >> 6) & (_shards - 1);

    private struct Entry
    {
        public int Slot;
        public int OlderPlusOne;
        public T Message;
    }
}
