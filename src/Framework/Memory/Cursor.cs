using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace BspGraph.Memory;

/// <summary>The address of a <see cref="NativeArray{T}"/>'s items. Only debug builds check its indexes.</summary>
internal readonly unsafe struct Cursor<T>
    where T : unmanaged
{
    private readonly T* _items;
#if DEBUG
    private readonly long _length;
#endif

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Cursor(T* items, long length)
    {
        _items = items;
#if DEBUG
        _length = length;
#endif
    }

    public T* Address => _items;

    public ref T this[long index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
#if DEBUG
            System.Diagnostics.Debug.Assert((ulong)index < (ulong)_length);
#endif
            return ref _items[index];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Cursor<T> Slice(long start, long count) => new(_items + start, count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<T> SpanOf(long start, int count) => MemoryMarshal.CreateSpan(ref _items[start], count);

    /// <summary>For what is read once, and so should not push the rest out of the shared cache.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void PrefetchOnce(long index) => Pages.PrefetchOnce(_items + index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(long index) => Pages.Prefetch(_items + index);
}
