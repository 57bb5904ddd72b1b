using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using BspGraph.Memory;

namespace BspGraph.Channels;

/// <summary>
/// The labels and weights of several tallies, one after another. It also lists the rivals: the labels that weigh as much as
/// their vertex's own, whose totals and ids a program is about to read between branches that would make it wait for each.
/// </summary>
internal sealed class TallyEntries : IDisposable
{
    private const int UsualRivals = 4;

    private readonly NativeArray<int> _labels = new(0);
    private readonly NativeArray<double> _weights = new(0);
    private readonly NativeArray<int> _rivals = new(0);
    private Cursor<int> _firstRival;
    private Cursor<long>[] _totals = [];
    private Cursor<long> _firstTotals;
    private NativeArray<uint>? _ids;
    private int _sums;

    public Cursor<int> Labels { get; private set; }

    public Cursor<double> Weights { get; private set; }

    public bool Prefetches => _sums > 0;

    public void Reset(long arcs, LabelSpace space)
    {
        long room = arcs + Tallies.MostVertices + (2 * Octets.Count);
        if (room > _labels.Length)
        {
            _labels.EnsureLength(room + 256);
            _weights.EnsureLength(_labels.Length);
            _rivals.EnsureLength(_labels.Length);
            (Labels, Weights, _firstRival) = (_labels.Start, _weights.Start, _rivals.Start);
            _totals = new Cursor<long>[space.Sums.Count];
        }

        int sums = 0;
        foreach (KeyedSum sum in CollectionsMarshal.AsSpan(space.Sums))
        {
            if (sum.IsInUse && !space.FitsCache)
            {
                _totals[sums++] = sum.Totals;
                _firstTotals = _totals[0];
            }
        }

        (_sums, _ids) = (sums, space.NarrowIds);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Writer Open() => new(Labels, Weights, _firstRival, Octets.PackOrders);

    /// <summary>Most vertices have few rivals. Always taking as many, even the next vertex's, spares a branch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void PrefetchRivals(int first, int count)
    {
        if (count <= UsualRivals && _sums == 1)
        {
            _firstTotals.PrefetchFour(_firstRival, first);
            _ids?.Start.PrefetchFour(_firstRival, first);
        }
        else
        {
            PrefetchMany(first, count);
        }
    }

    public void Dispose()
    {
        _labels.Dispose();
        _weights.Dispose();
        _rivals.Dispose();
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void PrefetchMany(int first, int count)
    {
        // An id is read only for a label that leads so far, and among many rivals few do.
        if (_ids != null && count <= 2 * Octets.Count)
        {
            PrefetchByRival(_ids.Start, first, count);
        }

        foreach (Cursor<long> totals in _totals.AsSpan(0, _sums))
        {
            PrefetchByRival(totals, first, count);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void PrefetchByRival<T>(Cursor<T> items, int first, int count)
        where T : unmanaged
    {
        Cursor<int> rivals = _firstRival;
        for (long at = first; at < first + count; at += Octets.Count)
        {
            items.PrefetchEight(rivals, at);
        }
    }

    /// <summary>A struct, so that its counts stay in registers.</summary>
    public struct Writer(Cursor<int> labels, Cursor<double> weights, Cursor<int> rivals, Cursor<int> packOrders)
    {
        public int Count { get; set; }

        public int RivalCount { get; private set; }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void AddRival(int label) => rivals[RivalCount++] = label;

        /// <summary>Lists the rivals among entries that were written in place.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void AddRivals(int firstEntry, double ownWeight)
        {
            for (int entry = firstEntry; entry < Count; entry++)
            {
                rivals[RivalCount] = labels[entry];
                RivalCount += Unsafe.BitCast<bool, byte>(weights[entry] >= ownWeight);
            }
        }

        /// <summary>Adds the places whose bit is set in <paramref name="kept"/>.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(Vector256<int> octet, Vector256<int> counts, uint kept, int ownCount)
        {
            uint areRivals = kept & ~Vector256.LessThan(counts, Vector256.Create(ownCount)).ExtractMostSignificantBits();
            labels.Store(Count, packOrders.Pack(octet, kept));
            weights.Store(Count, packOrders.Pack(counts, kept));
            rivals.Store(RivalCount, packOrders.Pack(octet, areRivals));
            Count += BitOperations.PopCount(kept);
            RivalCount += BitOperations.PopCount(areRivals);
        }
    }
}
