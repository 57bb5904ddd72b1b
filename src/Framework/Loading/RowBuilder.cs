using BspGraph.Memory;
using BspGraph.Storage;
using BspGraph.Threading;

namespace BspGraph.Loading;

/// <summary>One thread's part in turning <see cref="ArcBuckets"/> into rows: count, scatter, sort, drop repeats.</summary>
internal sealed class RowBuilder(ArcBuckets buckets, Slots slots, RepeatRule repeats, NativeArray<long> lengths) : IDisposable
{
    private readonly NativeArray<long> _rowEnds = new((1 << buckets.Shift) + 1);
    private readonly NativeArray<int> _targets = new(0);
    private readonly NativeArray<double> _weights = new(0);

    /// <summary>The rows of a rank's own vertices, from edges whose ends are positions.</summary>
    public static Rows Build(EdgeList edges, Slots slots, RowEnds ends, GraphShape shape, ThreadTeam team)
    {
        using var buckets = new ArcBuckets(edges, slots, ends, shape.Weighted, team);
        var rows = new Rows(new NativeArray<long>(slots.OwnCount + 1L), buckets.Targets, buckets.Weights);
        var builders = new RowBuilder?[team.Size];
        long[] kept = new long[buckets.Count];
        team.ForEach(buckets.Count, (thread, bucket) =>
            kept[bucket] = (builders[thread] ??= new RowBuilder(buckets, slots, shape.Repeats, rows.Offsets)).Arrange(bucket));
        Array.ForEach(builders, builder => builder?.Dispose());
        Rows.Accumulate(rows.Offsets);
        CloseGaps(rows, buckets.Starts, kept);
        return rows;
    }

    public void Dispose()
    {
        _rowEnds.Dispose();
        _targets.Dispose();
        _weights.Dispose();
    }

    private static void CloseGaps(Rows rows, long[] starts, long[] kept)
    {
        long total = 0;
        for (int bucket = 0; bucket < kept.Length; total += kept[bucket++])
        {
            if (starts[bucket] != total)
            {
                rows.Targets.CopyTo(starts[bucket], rows.Targets, total, kept[bucket]);
                rows.Weights?.CopyTo(starts[bucket], rows.Weights, total, kept[bucket]);
            }
        }

        // Files that list each edge in both directions leave half of the arrays unused.
        if (total < rows.Targets.Length * 3 / 4)
        {
            rows.Targets.Resize(total, total);
            rows.Weights?.Resize(total, total);
        }
    }

    /// <summary>Leaves the bucket's finished rows at its start, notes their lengths, and returns their total.</summary>
    private long Arrange(int bucket)
    {
        (long start, long end) = (buckets.Starts[bucket], buckets.Starts[bucket + 1]);
        if (start == end)
        {
            return 0;
        }

        Scatter(start, end);
        long kept = start;
        for ((int row, long from) = (0, 0L); from < end - start; from = _rowEnds[row++])
        {
            if (_rowEnds[row] == from)
            {
                continue;
            }

            Span<int> targets = _targets.Slice(from, checked((int)(_rowEnds[row] - from)));
            Span<int> place = buckets.Targets.Slice(kept, targets.Length);
            int length = buckets.Weights == null
                ? RowSort.SortDistinct(targets, spare: place)
                : RowSort.SortDistinct(targets, _weights.Slice(from, targets.Length), repeats);
            targets[..length].CopyTo(place);
            if (buckets.Weights != null)
            {
                _weights.CopyTo(from, buckets.Weights, kept, length);
            }

            lengths[slots.SlotAt((bucket << buckets.Shift) + row) + 1] = length;
            kept += length;
        }

        return kept - start;
    }

    private void Scatter(long start, long end)
    {
        _rowEnds.Clear();
        _targets.EnsureLength(end - start);
        _weights.EnsureLength(buckets.Weights == null ? 0 : end - start);
        (Cursor<ushort> rows, Cursor<long> places) = (buckets.RowsWithin.Start, _rowEnds.Start);
        for (long arc = start; arc < end; arc++)
        {
            places[rows[arc] + 1]++;
        }

        Rows.Accumulate(_rowEnds);
        (Cursor<int> dealt, Cursor<int> targets) = (buckets.Targets.Start, _targets.Start);
        NativeArray<double>? weights = buckets.Weights;
        for (long arc = start; arc < end; arc++)
        {
            long place = places[rows[arc]]++;
            targets[place] = dealt[arc];
            if (weights != null)
            {
                _weights[place] = weights[arc];
            }
        }
    }
}
