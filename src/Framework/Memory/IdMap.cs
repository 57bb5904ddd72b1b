using System.Numerics;
using System.Runtime.CompilerServices;

namespace BspGraph.Memory;

/// <summary>
/// A hash table from any 64-bit id to a number that is not negative. Many threads may read it while none writes.
/// </summary>
internal sealed class IdMap : IDisposable
{
    private NativeArray<Entry> _entries = new(16);
    private int _shift = 60;

    public int Count { get; private set; }

    /// <summary>The id's number, or −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(long id) => Locate(id).NumberPlusOne - 1;

    public void Set(long id, int number)
    {
        ref Entry entry = ref Locate(id);
        bool added = entry.NumberPlusOne == 0;
        entry = new Entry(id, number + 1);
        if (added && ++Count * 2L > _entries.Length)
        {
            Grow();
        }
    }

    /// <summary>Writes the ids in no particular order.</summary>
    public void CopyIds(Span<long> ids)
    {
        int count = 0;
        for (long index = 0; index < _entries.Length; index++)
        {
            if (_entries[index].NumberPlusOne != 0)
            {
                ids[count++] = _entries[index].Id;
            }
        }
    }

    public void Clear()
    {
        if (Count == 0)
        {
            return;
        }

        // Shrink to the last use, or one large superstep would make every later one clear a large table.
        long length = Math.Max(16, (long)BitOperations.RoundUpToPowerOf2(((ulong)Count * 2) + 1));
        _entries.Resize(length, keep: 0);
        _shift = 64 - BitOperations.Log2((ulong)length);
        Count = 0;
    }

    public void Dispose() => _entries.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref Entry Locate(long id)
    {
        long index = (long)(Hashing.Mix((ulong)id) >> _shift);
        while (_entries[index].Id != id && _entries[index].NumberPlusOne != 0)
        {
            index = (index + 1) & (_entries.Length - 1);
        }

        return ref _entries[index];
    }

    private void Grow()
    {
        using NativeArray<Entry> old = _entries;
        _entries = new NativeArray<Entry>(old.Length * 2);
        _shift--;
        for (long index = 0; index < old.Length; index++)
        {
            if (old[index].NumberPlusOne != 0)
            {
                Locate(old[index].Id) = old[index];
            }
        }
    }

    private readonly record struct Entry(long Id, int NumberPlusOne);
}
