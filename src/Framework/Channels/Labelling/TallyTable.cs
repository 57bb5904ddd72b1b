using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using BspGraph.Memory;

namespace BspGraph.Channels;

/// <summary>
/// Tallies a long or weighted row: a hash table sized to the row, so it stays in the nearest cache however large the graph is.
/// It is kept so empty that collisions, its only unpredictable branch, are rare. A cell holds the number of a label's entry. The
/// numbers rise from row to row, so the table needs no clearing.
/// </summary>
internal sealed class TallyTable : IDisposable
{
    private const int FewestCellBits = 11;
    private const uint Spread = 0x9E3779B1;

    private readonly NativeArray<int> _cells = new(0);
    private readonly NativeArray<int> _counts = new(0);
    private int _nextNumber = 1;

    /// <summary>Counts labels, none of which is the vertex's own, and overwrites them.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public TallyEntries.Writer Count(Cursor<int> labels, int length, int labelCount, int ownCount, TallyEntries.Writer entries)
    {
        _counts.EnsureLength(length + Octets.Count);
        Cursor<int> counts = _counts.Start;
        int count = CountAll(Open(length, labelCount, labels), length, counts);
        for (int at = 0; at < count; at += Octets.Count)
        {
            entries.Add(labels.Load(at), counts.Load(at), Octets.First(count - at).ExtractMostSignificantBits(), ownCount);
            counts.Store(at, Vector256<int>.Zero);
        }

        return entries;
    }

    /// <summary>Starts a row, whose labels it will list once each in <paramref name="labels"/>.</summary>
    public Row Open(long arcs, int labelCount, Cursor<int> labels)
    {
        // A long row's table is fuller, or it would outgrow the cache.
        int bits = Math.Clamp(BitOperations.Log2((ulong)arcs) + (arcs > 256 ? 4 : 5), FewestCellBits, 30);
        uint spread = Spread;
        if (labelCount <= 1 << bits)
        {
            // The table would be as large as an array over all labels, so let it be one.
            bits = BitOperations.Log2((uint)labelCount) + 1;
            spread = 1U << (32 - bits);
        }

        _cells.EnsureLength(1 << bits);
        if (_nextNumber + arcs > int.MaxValue)
        {
            _cells.Clear();
            _nextNumber = 1;
        }

        var row = new Row(_cells.Start, labels, _nextNumber, spread, 32 - bits);
        _nextNumber += (int)Math.Min(arcs, labelCount);
        return row;
    }

    /// <summary>
    /// Adds the labels of the neighbours but <paramref name="vertex"/>, and returns the new number of entries. Without weights,
    /// each weighs 1.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static int Add(
        Row row, int count, Cursor<double> sums, Cursor<int> held, int vertex,
        ReadOnlySpan<int> neighbors, ReadOnlySpan<double> weights)
    {
        for (int arc = 0; arc < neighbors.Length; arc++)
        {
            if (neighbors[arc] != vertex)
            {
                sums[count] = 0;
                sums[row.Claim(held[neighbors[arc]], ref count)] += (uint)arc < (uint)weights.Length ? weights[arc] : 1;
            }
        }

        return count;
    }

    public void Dispose()
    {
        _cells.Dispose();
        _counts.Dispose();
    }

    // Not inlined: on its own, the loop keeps all its variables in registers.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static int CountAll(Row row, int length, Cursor<int> counts)
    {
        int count = 0;
        for (long arc = 0; arc < length; arc++)
        {
            counts[row.Claim(row.Labels[arc], ref count)]++;
        }

        return count;
    }

    public readonly struct Row(Cursor<int> cells, Cursor<int> labels, int firstNumber, uint spread, int shift)
    {
        public Cursor<int> Labels => labels;

        /// <summary>The label's entry, which is a new one if the row has not met it.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public uint Claim(int label, ref int count)
        {
            // An empty cell leads to the next free entry, which holds the label already: one branch, nearly always the same way.
            labels[(uint)count] = label;
            for (uint cell = ((uint)label * spread) >> shift; ; cell = (cell + 1) & (uint.MaxValue >> shift))
            {
                int entry = cells[cell] - firstNumber;
                int isEmpty = entry >> 31;
                entry = (entry & ~isEmpty) | (count & isEmpty);
                if (labels[(uint)entry] == label)
                {
                    cells[cell] = firstNumber + entry;
                    count -= isEmpty;
                    return (uint)entry;
                }
            }
        }
    }
}
