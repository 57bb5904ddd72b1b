using BspGraph.Memory;
using BspGraph.Threading;

namespace BspGraph.Storage;

/// <summary>One thread's part in turning <see cref="ArcBuckets"/> into rows: count, scatter, and perhaps sort.</summary>
internal sealed class RowBuilder(ArcBuckets buckets, NativeArray<long> lengths) : IDisposable
{
    private readonly NativeArray<long> _rowEnds = new((1 << buckets.Shift) + 1);
    private readonly NativeArray<int> _targets = new(0);
    private readonly NativeArray<double> _weights = new(0);

    /// <summary>Rows whose arcs stay in the order in which they were dealt.</summary>
    public static Rows Build(ArcBuckets buckets, int count, ThreadTeam team) =>
        Build(buckets, count, (builder, bucket) => builder.Arrange(bucket), team);

    /// <summary>The sorted rows of a rank's own vertices, without repeats, from arcs whose ends are positions.</summary>
    public static Rows BuildSorted(ArcBuckets buckets, Slots slots, RepeatRule repeats, ThreadTeam team) =>
        Build(buckets, slots.OwnCount, (builder, bucket) => builder.ArrangeSorted(bucket, slots, repeats), team);

    public void Dispose()
    {
        _rowEnds.Dispose();
        _targets.Dispose();
        _weights.Dispose();
    }

    private static Rows Build(ArcBuckets buckets, int count, Func<RowBuilder, int, long> arrange, ThreadTeam team)
    {
        var rows = new Rows(new NativeArray<long>(count + 1L), buckets.Targets, buckets.Weights);
        var builders = new RowBuilder?[team.Size];
        long[] kept = new long[buckets.Count];
        team.ForEach(buckets.Count, (thread, bucket) => kept[bucket] = buckets.Starts[bucket] == buckets.Starts[bucket + 1]
            ? 0
            : arrange(builders[thread] ??= new RowBuilder(buckets, rows.Offsets), bucket));
        Array.ForEach(builders, builder => builder?.Dispose());
        buckets.Dispose();
        if (team.Accumulate(rows.Offsets) < rows.Targets.Length)
        {
            CloseGaps(rows.Targets, buckets.Starts, kept, team);
            if (rows.Weights != null)
            {
                CloseGaps(rows.Weights, buckets.Starts, kept, team);
            }
        }

        return rows;
    }

    /// <summary>Moves the buckets together. One may land on those before it, so a wave of them is lifted out first.</summary>
    private static void CloseGaps<T>(NativeArray<T> items, long[] starts, long[] kept, ThreadTeam team)
        where T : unmanaged
    {
        long[] places = new long[kept.Length + 1];
        for (int bucket = 0; bucket < kept.Length; bucket++)
        {
            places[bucket + 1] = places[bucket] + kept[bucket];
        }

        using var lifted = new NativeArray<T>(0);
        for (int first = 0, count; first < kept.Length; first += count)
        {
            count = Math.Min(2 * team.Size, kept.Length - first);
            if (starts[first + count - 1] == places[first + count - 1])
            {
                continue;
            }

            long wave = places[first];
            lifted.EnsureLength(places[first + count] - wave);
            team.ForEach(count, (_, index) =>
                items.CopyTo(starts[first + index], lifted, places[first + index] - wave, kept[first + index]));
            team.ForEach(count, (_, index) =>
                lifted.CopyTo(places[first + index] - wave, items, places[first + index], kept[first + index]));
        }

        // Files that list each edge in both directions leave half of the array unused.
        if (places[^1] < items.Length * 3 / 4)
        {
            items.Resize(places[^1], places[^1]);
        }
    }

    /// <summary>Puts the bucket's arcs in order of their rows, notes the rows' lengths, and returns their total.</summary>
    private long Arrange(int bucket)
    {
        (long start, long end) = (buckets.Starts[bucket], buckets.Starts[bucket + 1]);
        Scatter(start, end);
        _targets.CopyTo(0, buckets.Targets, start, end - start);
        for ((int row, long from) = (0, 0L); from < end - start; from = _rowEnds[row++])
        {
            lengths[((long)bucket << buckets.Shift) + row + 1] = _rowEnds[row] - from;
        }

        return end - start;
    }

    /// <summary>Like <see cref="Arrange"/>, with what is left of the rows at the bucket's start.</summary>
    private long ArrangeSorted(int bucket, Slots slots, RepeatRule repeats)
    {
        (long start, long end) = (buckets.Starts[bucket], buckets.Starts[bucket + 1]);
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

        for (long row = 0, total = 0; row < _rowEnds.Length; row++)
        {
            places[row] = total += places[row];
        }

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
