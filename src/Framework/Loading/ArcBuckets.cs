using System.Numerics;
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
/// The arcs of a rank's own vertices, dealt into buckets of neighbouring rows. Dealing writes to few places at once and takes no
/// lock, and a bucket then fits in the cache, so neither step waits for memory as writing each arc to its row would.
/// </summary>
internal sealed class ArcBuckets : IDisposable
{
    private const int ArcsPerBucket = 32 << 10;
    private const int MostBuckets = 1024;

    private readonly RowEnds _ends;
    private readonly NativeArray<ulong>? _isOwn;

    // For each block and bucket, first the number of arcs and then where the next one goes.
    private readonly NativeArray<long> _places;

    /// <summary>
    /// The edges' ends are positions. Unless it deals by source, which a directed graph does first, this frees them as it goes.
    /// </summary>
    public ArcBuckets(EdgeList edges, Slots slots, RowEnds ends, bool weighted, ThreadTeam team)
    {
        long wanted = Math.Clamp(2 * edges.CountEdges() / ArcsPerBucket, 1, MostBuckets);
        Shift = Math.Min(16, BitOperations.Log2((ulong)(slots.Count / wanted)) + 1);
        Count = (slots.Count >> Shift) + 1;
        (_ends, _isOwn, _places) = (ends, FindOwn(slots), new((long)Count * edges.Blocks.Count));
        team.ForEach(edges.Blocks.Count, (_, block) => Deal<Counting>(edges.Blocks[block], block));

        Starts = new long[Count + 1];
        long total = 0;
        for (int bucket = 0; bucket < Count; Starts[++bucket] = total)
        {
            for (long place = bucket; place < _places.Length; place += Count)
            {
                (_places[place], total) = (total, total + _places[place]);
            }
        }

        (Targets, RowsWithin, Weights) = (new(total), new(total), weighted ? new(total) : null);
        team.ForEach(edges.Blocks.Count, (_, block) =>
        {
            Deal<Filling>(edges.Blocks[block], block);
            if (ends != RowEnds.Source)
            {
                edges.Blocks[block].Dispose();
            }
        });
    }

    /// <summary>A row's bucket is its position shifted by this much.</summary>
    public int Shift { get; }

    public int Count { get; }

    /// <summary>Where each bucket's arcs start, and the last one's end.</summary>
    public long[] Starts { get; }

    /// <summary>The caller takes over these and the weights.</summary>
    public NativeArray<int> Targets { get; } = null!;

    public NativeArray<double>? Weights { get; }

    /// <summary>Each arc's row, counted from its bucket's first position.</summary>
    public NativeArray<ushort> RowsWithin { get; } = null!;

    public void Dispose()
    {
        _isOwn?.Dispose();
        _places.Dispose();
        RowsWithin.Dispose();
    }

    private static NativeArray<ulong>? FindOwn(Slots slots)
    {
        NativeArray<ulong>? isOwn = slots.MirrorCount == 0 ? null : Bits.ForCount(slots.Count);
        for (int position = 0; isOwn != null && position < slots.Count; position++)
        {
            isOwn[position >> 6] |= (slots.SlotAt(position) < slots.OwnCount ? 1UL : 0) << position;
        }

        return isOwn;
    }

    [SkipLocalsInit]
    private void Deal<TPass>(EdgeBlock block, int number)
        where TPass : struct
    {
        ReadOnlySpan<uint> ends = block.Ends;
        var dealer = new Dealer<TPass>(this, block, _places.Start.Slice((long)number * Count, Count));
        if (_isOwn == null)
        {
            (bool sources, bool targets) = (_ends != RowEnds.Target, _ends != RowEnds.Source);
            for (int end = 0; end + 1 < ends.Length; end += 2)
            {
                (uint source, uint target) = (ends[end], ends[end + 1]);
                if (sources)
                {
                    dealer.Deal(source, target, end);
                }

                // An undirected loop is listed once.
                if (targets && !(sources && source == target))
                {
                    dealer.Deal(target, source, end);
                }
            }

            return;
        }

        Span<int> listed = stackalloc int[512];
        for (int first = 0; first < ends.Length; first += listed.Length)
        {
            foreach (int end in listed[..ListOwnEnds(ends, first, listed)])
            {
                dealer.Deal(ends[end], ends[end ^ 1], end);
            }
        }
    }

    /// <summary>Lists the ends from <paramref name="first"/> on that have a row here, without a branch.</summary>
    private int ListOwnEnds(ReadOnlySpan<uint> ends, int first, Span<int> listed)
    {
        (int count, int stop, Cursor<ulong> isOwn) = (0, Math.Min(ends.Length, first + listed.Length), _isOwn!.Start);
        (int sources, int targets) = (_ends == RowEnds.Target ? 0 : 1, _ends == RowEnds.Source ? 0 : 1);
        for (int end = first; end < stop; end += 2)
        {
            (uint source, uint target) = (ends[end], ends[end + 1]);
            listed[count] = end;
            count += sources & (int)(isOwn[source >> 6] >> (int)source);
            listed[count] = end + 1;
            count += (source == target ? targets & ~sources : targets) & (int)(isOwn[target >> 6] >> (int)target);
        }

        return count;
    }

    private readonly struct Dealer<TPass>(ArcBuckets buckets, EdgeBlock block, Cursor<long> places)
        where TPass : struct
    {
        private readonly int _shift = buckets.Shift;
        private readonly Cursor<int> _targets = typeof(TPass) == typeof(Filling) ? buckets.Targets.Start : default;
        private readonly Cursor<ushort> _rows = typeof(TPass) == typeof(Filling) ? buckets.RowsWithin.Start : default;
        private readonly NativeArray<double>? _weights = buckets.Weights;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Deal(uint row, uint target, int end)
        {
            long place = places[row >> _shift]++;
            if (typeof(TPass) == typeof(Filling))
            {
                _targets.Prefetch(place + 16);
                _rows.Prefetch(place + 32);
                _targets[place] = (int)target;
                _rows[place] = (ushort)(row & ~(uint.MaxValue << _shift));
                _weights?[place] = block.WeightOf(end >> 1);
            }
        }
    }

    private struct Counting;

    private struct Filling;
}
