using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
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
/// One thread's scratch for tallies: a hash table sized to the row, so it stays in the nearest cache however large the graph is.
/// It is kept so empty that collisions, its only unpredictable branch, are rare.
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
            held.Prefetch(lane.Counters.Upcoming);
            Prefetch(lane.Out.TargetsOf(lane.Counters.Upcoming), held);
            if (within != null)
            {
                Prefetch(lane.Out.TargetsOf(lane.Counters.Upcoming), within.Start);
            }
        }

        var table = new Table(_cells.Start, _entries.Start, spread, 32 - bits);
        int count = table.Add(held[vertex], 0, 0);
        count = !plain ? AddSome(table, count, lane, vertex, held, within, weighs)
            : lane.Out.Weights == null || !weighs ? AddUnweighted(table, count, lane, vertex, held)
            : AddWeighted(table, count, lane, vertex, held);
        table.Drain(count);
        foreach (KeyedSum sum in CollectionsMarshal.AsSpan(labels.Space.Sums))
        {
            PrefetchRivals(_entries.Slice(0, sum.IsInUse ? count : 1), sum.Totals);
        }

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
        foreach (int neighbor in row[..Math.Min(row.Length, Rows.Lookahead)])
        {
            held.Prefetch(neighbor);
        }
    }

    // The program is about to read the totals of the labels that weigh as much as its own, between branches that would make it
    // wait for each in turn.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void PrefetchRivals(ReadOnlySpan<TallyEntry> entries, Cursor<long> totals)
    {
        double own = entries[0].Weight;
        foreach (ref readonly TallyEntry entry in entries)
        {
            totals.Prefetch(entry.Label * Unsafe.BitCast<bool, byte>(entry.Weight >= own));
        }
    }

    // Not inlined, here and below: on its own, the loop keeps all its variables in registers.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static int AddUnweighted(in Table shared, int count, Lane lane, int vertex, Cursor<int> held)
    {
        Table table = shared;
        ReadOnlySpan<int> row = lane.Out.TargetsOf(vertex);
        ReadOnlySpan<int> ahead = lane.AheadOf(lane.Out, vertex)[..row.Length];
        for (int arc = 0; arc < row.Length; arc++)
        {
            held.Prefetch(ahead[arc]);
            if (row[arc] != vertex)
            {
                count = table.Add(held[row[arc]], 1, count);
            }
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static int AddWeighted(in Table shared, int count, Lane lane, int vertex, Cursor<int> held)
    {
        Table table = shared;
        ReadOnlySpan<int> row = lane.Out.TargetsOf(vertex);
        ReadOnlySpan<double> weights = lane.Out.WeightsOf(vertex)[..row.Length];
        for (int arc = 0; arc < row.Length; arc++)
        {
            held.Prefetch(row[Math.Min(arc + Rows.Lookahead, row.Length - 1)]);
            if (row[arc] != vertex)
            {
                count = table.Add(held[row[arc]], weights[arc], count);
            }
        }

        return count;
    }

    private static int AddSome(
        Table table, int count, Lane lane, int vertex, Cursor<int> held, NativeArray<int>? within, bool weighs)
    {
        for (Rows? rows = lane.Out; rows != null; rows = rows == lane.In ? null : lane.In)
        {
            ReadOnlySpan<int> row = rows.TargetsOf(vertex);
            ReadOnlySpan<double> weights = weighs ? rows.WeightsOf(vertex) : [];
            for (int arc = 0; arc < row.Length; arc++)
            {
                int ahead = row[Math.Min(arc + Rows.Lookahead, row.Length - 1)];
                held.Prefetch(ahead);
                within?.Prefetch(ahead);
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
