using System.Numerics;
using System.Runtime.CompilerServices;
using BspGraph.Engine;
using BspGraph.Memory;
using BspGraph.Storage;

namespace BspGraph.Communities;

internal struct TallyEntry
{
    public int Label;
    public int Cell;
    public double Weight;
}

/// <summary>
/// One thread's scratch for tallies: a hash table sized to the row, so it stays in the nearest cache however large the graph is. It
/// is kept so empty that collisions, its only unpredictable branch, are rare.
/// </summary>
internal sealed class TallyTable : IDisposable
{
    private const int FewestCellBits = 10;
    private const uint Spread = 0x9E3779B1;

    private readonly NativeArray<Cell> _cells = new(0);
    private readonly NativeArray<TallyEntry> _entries = new(0);

    public Tally Count(Lane lane, int vertex, Labels labels, NativeArray<int>? within, bool weighs = true)
    {
        Cursor<int> held = labels.Held.Start;
        bool plain = within == null && lane.In == lane.Out;
        long degree = lane.Out.DegreeOf(vertex) + (lane.In == lane.Out ? 0L : lane.In.DegreeOf(vertex));
        int bits = Math.Clamp(BitOperations.Log2((ulong)degree) + 4, FewestCellBits, 30);
        uint spread = Spread;
        if (bits > FewestCellBits && labels.Space.Count <= 1 << bits)
        {
            // The table would be as large as an array over all labels, so let it be one.
            bits = BitOperations.Log2((uint)labels.Space.Count) + 1;
            spread = 1U << (32 - bits);
        }

        if (_cells.Length < 1 << bits || _entries.Length < degree + 2)
        {
            _cells.EnsureLength(1 << bits);
            _entries.EnsureLength(degree + 64);
        }

        if (lane.Counters.Upcoming >= 0)
        {
            Prefetch(lane.Out.TargetsOf(lane.Counters.Upcoming), held);
        }

        var table = new Table(_cells.Start, _entries.Start, spread, 32 - bits);
        int count = table.Add(held[vertex], 0, 0);
        count = !plain ? AddSome(table, count, lane, vertex, held, within, weighs)
            : lane.Out.Weights == null || !weighs ? AddUnweighted(table, count, lane.Out.TargetsOf(vertex), vertex, held)
            : AddWeighted(table, count, lane.Out.TargetsOf(vertex), lane.Out.WeightsOf(vertex), vertex, held);
        table.Drain(count);
        return new Tally(labels.Space, _entries.Start, count - 1);
    }

    public void Dispose()
    {
        _cells.Dispose();
        _entries.Dispose();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Prefetch(ReadOnlySpan<int> row, Cursor<int> held)
    {
        foreach (int neighbor in row[..Math.Min(row.Length, 32)])
        {
            held.Prefetch(neighbor);
        }
    }

    private static int AddUnweighted(Table table, int count, ReadOnlySpan<int> row, int vertex, Cursor<int> held)
    {
        foreach (int neighbor in row)
        {
            if (neighbor != vertex)
            {
                count = table.Add(held[neighbor], 1, count);
            }
        }

        return count;
    }

    private static int AddWeighted(
        Table table, int count, ReadOnlySpan<int> row, ReadOnlySpan<double> weights, int vertex, Cursor<int> held)
    {
        for (int arc = 0; arc < row.Length; arc++)
        {
            if (row[arc] != vertex)
            {
                count = table.Add(held[row[arc]], weights[arc], count);
            }
        }

        return count;
    }

    private static int AddSome(Table table, int count, Lane lane, int vertex, Cursor<int> held, NativeArray<int>? within, bool weighs)
    {
        for (Rows? rows = lane.Out; rows != null; rows = rows == lane.In ? null : lane.In)
        {
            ReadOnlySpan<int> row = rows.TargetsOf(vertex);
            ReadOnlySpan<double> weights = weighs ? rows.WeightsOf(vertex) : [];
            for (int arc = 0; arc < row.Length; arc++)
            {
                if (row[arc] != vertex && (within == null || within[row[arc]] == within[vertex]))
                {
                    count = table.Add(held[row[arc]], weights.IsEmpty ? 1 : weights[arc], count);
                }
            }
        }

        return count;
    }

    private struct Cell
    {
        public int LabelPlusOne;
        public double Weight;
    }

    private readonly struct Table(Cursor<Cell> cells, Cursor<TallyEntry> entries, uint spread, int shift)
    {
        /// <summary>Returns the new number of entries.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public int Add(int label, double weight, int count)
        {
            uint index = ((uint)label * spread) >> shift;
            int key = label + 1;
            int found = cells[index].LabelPlusOne;

            // The product is zero for an empty cell and for the label's own: one branch, and nearly always the same way.
            while ((long)found * (found ^ key) != 0)
            {
                index = (index + 1) & (uint.MaxValue >> shift);
                found = cells[index].LabelPlusOne;
            }

            cells[index].LabelPlusOne = key;
            cells[index].Weight += weight;
            entries[count].Cell = (int)index;
            return count + (int)((uint)(found - 1) >> 31);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Drain(int count)
        {
            for (int index = 0; index < count; index++)
            {
                ref TallyEntry entry = ref entries[index];
                ref Cell cell = ref cells[entry.Cell];
                (entry.Label, entry.Weight) = (cell.LabelPlusOne - 1, cell.Weight);
                cell = default;
            }
        }
    }
}
