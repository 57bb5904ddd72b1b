using System.Numerics;
using System.Runtime.CompilerServices;

namespace BspGraph.Memory;

/// <summary>A hash table from any 64-bit id to a number that is not negative.</summary>
/// <param name="isReadWhileWritten">
/// Lets many threads read while one writes, by keeping the outgrown tables until <see cref="Trim"/>.
/// </param>
internal sealed class IdMap(bool isReadWhileWritten = false) : IDisposable
{
    private const int FewestEntries = 16;

    private NativeArray<Entry> _entries = new(FewestEntries);
    private List<NativeArray<Entry>>? _outgrown;

    public long Count { get; private set; }

    /// <summary>The id's number, or −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(long id)
    {
        Locate(Volatile.Read(ref _entries), id, out int number);
        return number;
    }

    public void Set(long id, int number)
    {
        ref Entry entry = ref Locate(_entries, id, out int before);
        entry.Id = id;
        Volatile.Write(ref entry.NumberPlusOne, number + 1);
        if (before < 0 && ++Count * 2 > _entries.Length)
        {
            Grow();
        }
    }

    /// <summary>Writes the ids in no particular order.</summary>
    public void CopyIds(Cursor<long> ids)
    {
        for (long index = 0, count = 0; index < _entries.Length; index++)
        {
            if (_entries[index].NumberPlusOne != 0)
            {
                ids[count++] = _entries[index].Id;
            }
        }
    }

    public void Trim()
    {
        _outgrown?.ForEach(entries => entries.Dispose());
        _outgrown = null;
    }

    public void Dispose()
    {
        Trim();
        _entries.Dispose();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref Entry Locate(NativeArray<Entry> entries, long id, out int number)
    {
        long last = entries.Length - 1;
        long index = (long)(Hashing.Mix((ulong)id) >> BitOperations.LeadingZeroCount((ulong)last));
        while ((number = Volatile.Read(ref entries[index].NumberPlusOne) - 1) >= 0 && entries[index].Id != id)
        {
            index = (index + 1) & last;
        }

        return ref entries[index];
    }

    private void Grow()
    {
        (NativeArray<Entry> old, var grown) = (_entries, new NativeArray<Entry>(_entries.Length * 2));
        for (long index = 0; index < old.Length; index++)
        {
            if (old[index].NumberPlusOne != 0)
            {
                Locate(grown, old[index].Id, out _) = old[index];
            }
        }

        Volatile.Write(ref _entries, grown);
        if (isReadWhileWritten)
        {
            (_outgrown ??= []).Add(old);
        }
        else
        {
            old.Dispose();
        }
    }

    private struct Entry
    {
        public long Id;
        public int NumberPlusOne;
    }
}
