using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using BspGraph.Memory;

namespace BspGraph.Communities;

/// <summary>
/// The labels and weights of several tallies, one after another. It also lists the rivals: the labels that weigh as much as
/// their vertex's own, whose totals a program is about to read between branches that would make it wait for each in turn.
/// </summary>
internal sealed class TallyEntries : IDisposable
{
    private readonly NativeArray<int> _labels = new(0);
    private readonly NativeArray<double> _weights = new(0);
    private readonly NativeArray<int> _rivals = new(0);
    private PaddedCounter _prefetched;

    public Cursor<int> Labels { get; private set; }

    public Cursor<double> Weights { get; private set; }

    public void Reset(int arcs, int labels)
    {
        // The totals of few labels stay in the cache anyway.
        _prefetched.Value = labels <= 32_768 ? int.MaxValue : 0;
        long room = (long)arcs + Tallies.MostVertices + Octets.Count;
        if (room > _labels.Length)
        {
            _labels.EnsureLength(room + 256);
            _weights.EnsureLength(_labels.Length);
            _rivals.EnsureLength(_labels.Length);
            (Labels, Weights) = (_labels.Start, _weights.Start);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Writer Open() => new(Labels, Weights, _rivals.Start, Octets.PackOrders);

    /// <summary>Prefetches the totals of the rivals up to <paramref name="end"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void PrefetchRivals(int end, LabelSpace space)
    {
        if (_prefetched.Value < end)
        {
            PrefetchMore(end, space);
        }
    }

    public void Dispose()
    {
        _labels.Dispose();
        _weights.Dispose();
        _rivals.Dispose();
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void PrefetchMore(int end, LabelSpace space)
    {
        (long start, Cursor<int> rivals) = (_prefetched.Value, _rivals.Start);
        _prefetched.Value = (end + Octets.Count - 1) & -Octets.Count;
        foreach (KeyedSum sum in CollectionsMarshal.AsSpan(space.Sums))
        {
            for (long first = start; first < end && sum.IsInUse; first += Octets.Count)
            {
                sum.Totals.PrefetchEight(rivals, first);
            }
        }
    }

    /// <summary>A struct, so that its counts stay in registers.</summary>
    public struct Writer(Cursor<int> labels, Cursor<double> weights, Cursor<int> rivals, Cursor<int> packOrders)
    {
        public int Count { get; private set; }

        public int RivalCount { get; private set; }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void AddRival(int label) => rivals[RivalCount++] = label;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(int label, double weight, double ownWeight)
        {
            labels[Count] = rivals[RivalCount] = label;
            weights[Count++] = weight;
            RivalCount += Unsafe.BitCast<bool, byte>(weight >= ownWeight);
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
