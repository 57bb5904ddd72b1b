using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace BspGraph.Programs;

/// <summary>
/// Numbers ids from 0, in a borrowed hash table so empty that looking for a stranger rarely takes a second probe.
/// </summary>
internal ref struct IdIndex : IDisposable
{
    private readonly long[] _ids;
    private readonly int[] _numbersPlusOne;
    private readonly int _shift;

    public IdIndex(int capacity)
    {
        int bits = Math.Min(30, BitOperations.Log2((uint)capacity) + 4);
        (_ids, _numbersPlusOne) = (ArrayPool<long>.Shared.Rent(capacity), ArrayPool<int>.Shared.Rent(1 << bits));
        _shift = 64 - bits;
        _numbersPlusOne.AsSpan(0, 1 << bits).Clear();
    }

    public int Count { get; private set; }

    public readonly long this[int number] => _ids[number];

    /// <summary>Returns the id's number, which is the next one if it had none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Add(long id)
    {
        ref int cell = ref CellOf(id);
        if (cell == 0)
        {
            _ids[Count] = id;
            cell = ++Count;
        }

        return cell - 1;
    }

    /// <summary>The id's number, or −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly int NumberOf(long id) => CellOf(id) - 1;

    public readonly void Dispose()
    {
        ArrayPool<long>.Shared.Return(_ids);
        ArrayPool<int>.Shared.Return(_numbersPlusOne);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly ref int CellOf(long id)
    {
        ulong index = ((ulong)id * 0x9E3779B97F4A7C15) >> _shift;
        while (_numbersPlusOne[index] != 0 && _ids[_numbersPlusOne[index] - 1] != id)
        {
            index = (index + 1) & (ulong.MaxValue >> _shift);
        }

        return ref _numbersPlusOne[index];
    }
}
