using System.Runtime.CompilerServices;
using BspGraph.Memory;
using BspGraph.Storage;
using BspGraph.Threading;

namespace BspGraph.Loading;

/// <summary>Which ends of an edge list it in their row.</summary>
internal enum RowEnds
{
    Source,
    Target,
    Both,
}

/// <summary>
/// Builds the rows of a rank's own vertices from edges whose ends are positions: count, scatter, sort, drop repeats.
/// </summary>
internal sealed class RowBuilder : IDisposable
{
    // Far enough ahead to hide a trip to memory behind the locked additions in between.
    private const int Lookahead = 16;

    private readonly Slots _slots;
    private readonly RowEnds _ends;
    private readonly NativeArray<long> _offsets;
    private readonly NativeArray<int> _lengths;

    private RowBuilder(Slots slots, RowEnds ends) =>
        (_slots, _ends, _offsets, _lengths) = (slots, ends, new(slots.OwnCount + 1L), new(slots.OwnCount));

    /// <summary>Unless it builds by source, which a directed graph does first, this frees the edges as it goes.</summary>
    public static Rows Build(EdgeList edges, Slots slots, RowEnds ends, GraphShape shape, ThreadTeam team)
    {
        using var builder = new RowBuilder(slots, ends);
        team.ForEach(edges.Blocks.Count, (_, index) => builder.Count(edges.Blocks[index]));
        for (int row = 0; row < slots.OwnCount; row++)
        {
            (builder._offsets[row + 1], builder._lengths[row]) = (builder._lengths[row], 0);
        }

        long arcs = Rows.Accumulate(builder._offsets);
        var rows = new Rows(builder._offsets, new NativeArray<int>(arcs), shape.Weighted ? new NativeArray<double>(arcs) : null);
        team.ForEach(edges.Blocks.Count, (_, index) =>
        {
            builder.Scatter(edges.Blocks[index], rows);
            if (ends != RowEnds.Source)
            {
                edges.Blocks[index].Dispose();
            }
        });
        team.ForRanges(rows.Count, (_, start, end) => builder.Sort(rows, start, end, shape.Repeats));
        builder.CloseGaps(rows);
        return rows;
    }

    public void Dispose() => _lengths.Dispose();

    /// <summary>The own vertex in whose row this end of an edge puts the other end, or −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int RowOf(EdgeBlock block, int end)
    {
        bool listed = _ends == RowEnds.Both ? (end & 1) == 0 || block[end] != block[end ^ 1] : (end & 1) == (int)_ends;
        int slot = _slots.SlotAt((int)block[end]);
        return listed && slot < _slots.OwnCount ? slot : -1;
    }

    private void Count(EdgeBlock block)
    {
        for (int end = 0, ends = 2 * block.Count; end < ends; end++)
        {
            _lengths.Prefetch(_slots.SlotAt((int)block[Math.Min(end + Lookahead, ends - 1)]));
            if (RowOf(block, end) is var row and >= 0)
            {
                Interlocked.Increment(ref _lengths[row]);
            }
        }
    }

    [SkipLocalsInit]
    private void Scatter(EdgeBlock block, Rows rows)
    {
        // Claiming places and filling them are separate loops: a locked addition would wait for each store's cache miss.
        Span<long> places = stackalloc long[512];
        for (int first = 0, ends = 2 * block.Count; first < ends; first += places.Length)
        {
            int count = Math.Min(places.Length, ends - first);
            for (int index = 0; index < count; index++)
            {
                int ahead = _slots.SlotAt((int)block[Math.Min(first + index + Lookahead, ends - 1)]);
                _lengths.Prefetch(ahead);
                _offsets.Prefetch(ahead);
                int row = RowOf(block, first + index);
                places[index] = row < 0 ? -1 : _offsets[row] + Interlocked.Increment(ref _lengths[row]) - 1;
                rows.Targets.Prefetch(places[index]);
            }

            for (int index = 0; index < count; index++)
            {
                if (places[index] >= 0)
                {
                    rows.Targets[places[index]] = (int)block[(first + index) ^ 1];
                    if (rows.Weights != null)
                    {
                        rows.Weights[places[index]] = block.WeightOf((first + index) >> 1);
                    }
                }
            }
        }
    }

    private void Sort(Rows rows, int start, int end, RepeatRule repeats)
    {
        for (int row = start; row < end; row++)
        {
            _lengths[row] = rows.Weights == null
                ? RowSort.SortDistinct(rows.TargetsOf(row))
                : RowSort.SortDistinct(rows.TargetsOf(row), rows.WeightsOf(row), repeats);
        }
    }

    private void CloseGaps(Rows rows)
    {
        long kept = 0;
        for (int row = 0; row < rows.Count; kept += _lengths[row++])
        {
            if (_offsets[row] != kept)
            {
                rows.Targets.CopyTo(_offsets[row], rows.Targets, kept, _lengths[row]);
                rows.Weights?.CopyTo(_offsets[row], rows.Weights, kept, _lengths[row]);
                _offsets[row] = kept;
            }
        }

        _offsets[rows.Count] = kept;

        // Files that list each edge in both directions leave half of the arrays unused.
        if (kept < rows.Targets.Length * 3 / 4)
        {
            rows.Targets.Resize(kept, kept);
            rows.Weights?.Resize(kept, kept);
        }
    }
}
