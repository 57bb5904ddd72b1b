using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace BspGraph.Memory;

/// <summary>
/// A list of any length for each index, at first empty. Threads may set different indexes at once, since each keeps the items
/// that it stores. Setting a list may move the others, so none is read meanwhile.
/// </summary>
internal sealed class ListTable<T>(int count, int threads) : IDisposable
    where T : unmanaged
{
    private const int ThreadBits = 16;

    private readonly NativeArray<Extent> _extents = new(count);
    private readonly LaneLists<T> _items = new(threads);
    private readonly PaddedCounter[] _replaced = new PaddedCounter[threads];

    public int Count => count;

    /// <summary>Whether replaced lists take more memory than the present ones.</summary>
    public bool IsWasteful
    {
        get
        {
            long replaced = 0;
            foreach (ref PaddedCounter counter in _replaced.AsSpan())
            {
                replaced += counter.Value;
            }

            return 2 * replaced > _items.Total + count;
        }
    }

    public ReadOnlySpan<T> this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            (long place, int length) = _extents[index];
            return _items[(ushort)place].Slice(place >> ThreadBits, length);
        }
    }

    public void Set(int thread, int index, ReadOnlySpan<T> list)
    {
        _replaced[thread].Value += _extents[index].Length;
        _extents[index] = list.IsEmpty ? default : new Extent((_items[thread].Count << ThreadBits) + thread, list.Length);
        _items[thread].AddRange(list);
    }

    /// <summary>Reuses the memory, once every list has been set to be empty.</summary>
    public void Recycle()
    {
        _items.Clear();
        Array.Clear(_replaced);
    }

    public void Dispose()
    {
        _extents.Dispose();
        _items.Dispose();
    }

    [StructLayout(LayoutKind.Sequential, Pack = 4)]
    private readonly record struct Extent(long Place, int Length);
}
