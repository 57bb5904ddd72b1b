using System.Numerics;
using System.Runtime.CompilerServices;

namespace BspGraph.Partitioning.Multilevel;

/// <summary>
/// One thread's sums of arc weights by cluster or part. They are integers, so the order of the arcs does not matter. The table is
/// sized to the row at hand, and stays in cache.
/// </summary>
internal sealed class ArcTally
{
    private const uint Spread = 0x9E3779B1;

    // A cell holds an entry's index plus one, or 0.
    private int[] _cells = [];
    private Entry[] _entries = [];
    private int _count;
    private int _shift;

    /// <summary>In the order of first mention, which varies with the number of ranks.</summary>
    public ReadOnlySpan<Entry> Entries => _entries.AsSpan(0, _count);

    /// <summary>Empties the tally, and makes room for so many keys.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Reset(int mostKeys)
    {
        foreach (ref readonly Entry entry in Entries)
        {
            _cells[entry.Cell] = 0;
        }

        int bits = Math.Clamp(BitOperations.Log2((uint)mostKeys) + 3, 9, 30);
        (_count, _shift) = (0, 32 - bits);
        if (_cells.Length < 1 << bits)
        {
            (_cells, _entries) = (new int[1 << bits], new Entry[1 << (bits - 2)]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int key, long weight)
    {
        int cell = Find(key);
        if (_cells[cell] == 0)
        {
            _entries[_count] = new Entry(key, cell, weight);
            _cells[cell] = ++_count;
        }
        else
        {
            _entries[_cells[cell] - 1].Weight += weight;
        }
    }

    public long WeightOf(int key) => _cells[Find(key)] is var entry && entry > 0 ? _entries[entry - 1].Weight : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Find(int key)
    {
        uint cell = ((uint)key * Spread) >> _shift;
        while (_cells[cell] != 0 && _entries[_cells[cell] - 1].Key != key)
        {
            cell = (cell + 1) & (uint.MaxValue >> _shift);
        }

        return (int)cell;
    }

    internal record struct Entry(int Key, int Cell, long Weight);
}
