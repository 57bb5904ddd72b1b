using System.Runtime.InteropServices;
using BspGraph.Memory;

namespace BspGraph.Loading;

/// <summary>Numbers one thread's text ids in the order in which they first appear.</summary>
internal sealed class NameTable : IDisposable
{
    private const int HashBits = 20;

    // An entry is a number, a length and the name's bytes. A cell holds where an entry starts, plus 1, and some bits of its hash.
    private readonly NativeList<byte> _entries = new();
    private readonly NativeList<long> _starts = new();
    private readonly NativeArray<long> _cells = new(256);

    public int Count => (int)_starts.Count;

    public ReadOnlySpan<byte> this[long number] => NameAt(_starts[number]);

    public int NumberOf(ReadOnlySpan<byte> name)
    {
        uint hash = HashOf(name);
        long index = hash & (_cells.Length - 1);
        for (long cell; (cell = _cells[index]) != 0; index = (index + 1) & (_cells.Length - 1))
        {
            long start = (cell >> HashBits) - 1;
            if (cell == CellFor(start, hash) && name.SequenceEqual(NameAt(start)))
            {
                return MemoryMarshal.Read<int>(_entries.Slice(start, sizeof(int)));
            }
        }

        int number = Storage.IdSet.CheckCount(_starts.Count + 1) - 1;
        _cells[index] = CellFor(_entries.Count, hash);
        _starts.Add(_entries.Count);
        _entries.AddRange(MemoryMarshal.AsBytes([number, name.Length]));
        _entries.AddRange(name);
        if (2 * _starts.Count > _cells.Length)
        {
            Grow();
        }

        return number;
    }

    public void Dispose()
    {
        _entries.Dispose();
        _starts.Dispose();
        _cells.Dispose();
    }

    private static uint HashOf(ReadOnlySpan<byte> name)
    {
        HashCode hash = default;
        hash.AddBytes(name);
        return (uint)hash.ToHashCode();
    }

    private static long CellFor(long start, uint hash) => ((start + 1) << HashBits) | (hash >> (32 - HashBits));

    private ReadOnlySpan<byte> NameAt(long start) =>
        _entries.Slice(start + (2 * sizeof(int)), MemoryMarshal.Read<int>(_entries.Slice(start + sizeof(int), sizeof(int))));

    private void Grow()
    {
        _cells.Resize(2 * _cells.Length, keep: 0);
        foreach (long start in _starts)
        {
            uint hash = HashOf(NameAt(start));
            long index = hash & (_cells.Length - 1);
            while (_cells[index] != 0)
            {
                index = (index + 1) & (_cells.Length - 1);
            }

            _cells[index] = CellFor(start, hash);
        }
    }
}
