using System.Runtime.CompilerServices;
using BspGraph.Memory;

namespace BspGraph.Loading;

/// <summary>Edges as they were read. An edge takes 8 bytes until an id needs more than 32 bits or a weight is not 1.</summary>
internal sealed class EdgeBlock(int capacity) : IDisposable
{
    private NativeArray<uint>? _narrow = new(2L * capacity);
    private NativeArray<long>? _wide;
    private NativeArray<double>? _weights;
    private PaddedCounter _count;

    public int Count => (int)_count.Value;

    public bool IsFull => Count == capacity;

    public bool IsWide => _wide != null;

    /// <summary>Edge i runs from end 2i to end 2i + 1.</summary>
    public long this[int end]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _narrow != null ? _narrow[end] : _wide![end];

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set
        {
            if (_narrow != null && (ulong)value <= uint.MaxValue)
            {
                _narrow[end] = (uint)value;
            }
            else
            {
                Widen()[end] = value;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double WeightOf(int edge) => _weights == null ? 1 : _weights[edge];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(long source, long target, double weight)
    {
        int edge = (int)_count.Value++;
        this[2 * edge] = source;
        this[(2 * edge) + 1] = target;
        if (weight != 1)
        {
            // Adding zero turns −0 into 0, which would otherwise sort by the order of the input.
            (_weights ?? AddWeights())[edge] = weight + 0.0;
        }
    }

    public (long Least, long Most) FindRange()
    {
        (long least, long most) = (long.MaxValue, long.MinValue);
        for (int end = 0, ends = 2 * Count; end < ends; end++)
        {
            long id = this[end];
            (least, most) = (Math.Min(least, id), Math.Max(most, id));
        }

        return (least, most);
    }

    public void Dispose()
    {
        _narrow?.Dispose();
        _wide?.Dispose();
        _weights?.Dispose();
    }

    private NativeArray<long> Widen()
    {
        if (_narrow != null)
        {
            _wide = new NativeArray<long>(_narrow.Length);
            for (int end = 0; end < 2 * Count; end++)
            {
                _wide[end] = _narrow[end];
            }

            _narrow.Dispose();
            _narrow = null;
        }

        return _wide!;
    }

    private NativeArray<double> AddWeights()
    {
        _weights = new NativeArray<double>(capacity);
        _weights.Span.Fill(1);
        return _weights;
    }
}
