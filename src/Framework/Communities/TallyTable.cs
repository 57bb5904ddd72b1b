using System.Numerics;
using System.Runtime.CompilerServices;
using BspGraph.Memory;

namespace BspGraph.Communities;

/// <summary>
/// Tallies a long or weighted row: a hash table sized to the row, so it stays in the nearest cache however large the graph is.
/// It is kept so empty that collisions, its only unpredictable branch, are rare.
/// </summary>
internal sealed class TallyTable : IDisposable
{
    private const int FewestCellBits = 10;
    private const uint Spread = 0x9E3779B1;

    private readonly NativeArray<Cell> _cells = new(0);
    private readonly NativeArray<double> _weights = new(0);
    private readonly NativeArray<int> _used = new(0);
    private Keys _open;
    private int _count;

    /// <summary>Counts labels, none of which is the vertex's own.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public TallyEntries.Writer Count(ReadOnlySpan<int> labels, int labelCount, int ownCount, TallyEntries.Writer entries)
    {
        int count = CountAll(Open(labels.Length, labelCount), labels, _cells.Start);
        Cursor<Cell> cells = _cells.Start;
        foreach (int cell in _used.Slice(0, count))
        {
            entries.Add(cells[cell].Key - 1, cells[cell].Count, ownCount);
            cells[cell] = default;
        }

        return entries;
    }

    /// <summary>Starts adding up weights.</summary>
    public void Begin(int own, long arcs, int labelCount)
    {
        (_open, _count) = (Open(arcs, labelCount), 0);
        _open.Claim(own, ref _count);
    }

    /// <summary>Adds the labels that are not −1. Without weights, each weighs 1.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Add(ReadOnlySpan<int> labels, ReadOnlySpan<double> weights)
    {
        (Keys keys, Cursor<double> sums, int count) = (_open, _weights.Start, _count);
        for (int arc = 0; arc < labels.Length; arc++)
        {
            if (labels[arc] >= 0)
            {
                sums[keys.Claim(labels[arc], ref count)] += (uint)arc < (uint)weights.Length ? weights[arc] : 1;
            }
        }

        _count = count;
    }

    public TallyEntries.Writer End(TallyEntries.Writer entries, out double ownWeight)
    {
        (Cursor<Cell> cells, Cursor<double> sums) = (_cells.Start, _weights.Start);
        double own = ownWeight = sums[_used[0]];
        (cells[_used[0]].Key, sums[_used[0]]) = (0, 0);
        foreach (int cell in _used.Slice(1, _count - 1))
        {
            entries.Add(cells[cell].Key - 1, sums[cell], own);
            (cells[cell].Key, sums[cell]) = (0, 0);
        }

        return entries;
    }

    public void Dispose()
    {
        _cells.Dispose();
        _weights.Dispose();
        _used.Dispose();
    }

    // Not inlined: on its own, the loop keeps all its variables in registers.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static int CountAll(Keys keys, ReadOnlySpan<int> labels, Cursor<Cell> cells)
    {
        int count = 0;
        foreach (int label in labels)
        {
            cells[keys.Claim(label, ref count)].Count++;
        }

        return count;
    }

    private Keys Open(long arcs, int labelCount)
    {
        // A long row's table is fuller, or it would outgrow the cache.
        int bits = Math.Clamp(BitOperations.Log2((ulong)arcs) + (arcs > 256 ? 3 : 4), FewestCellBits, 30);
        uint spread = Spread;
        if (bits > FewestCellBits && labelCount <= 1 << bits)
        {
            // The table would be as large as an array over all labels, so let it be one.
            bits = BitOperations.Log2((uint)labelCount) + 1;
            spread = 1U << (32 - bits);
        }

        if (_cells.Length < 1 << bits || _used.Length < arcs + 2)
        {
            _cells.EnsureLength(1 << bits);
            _weights.EnsureLength(1 << bits);
            _used.EnsureLength(arcs + 64);
        }

        return new Keys(_cells.Start, _used.Start, spread, 32 - bits);
    }

    private struct Cell
    {
        /// <summary>The label plus one.</summary>
        public int Key;
        public int Count;
    }

    /// <summary>The cells in use are listed in the order of their first use.</summary>
    private readonly struct Keys(Cursor<Cell> cells, Cursor<int> used, uint spread, int shift)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public uint Claim(int label, ref int count)
        {
            uint cell = ((uint)label * spread) >> shift;
            int key = label + 1;
            int found = cells[cell].Key;

            // The product is zero for an empty cell and for the label's own: one branch, and nearly always the same way.
            while ((long)found * (found ^ key) != 0)
            {
                cell = (cell + 1) & (uint.MaxValue >> shift);
                found = cells[cell].Key;
            }

            cells[cell].Key = key;
            used[count] = (int)cell;
            count += (int)((uint)(found - 1) >> 31);
            return cell;
        }
    }
}
