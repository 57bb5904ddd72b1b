using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace BspGraph.Memory;

/// <summary>The address of a <see cref="NativeArray{T}"/>'s items. See <see cref="Bounds"/> for its checks.</summary>
internal readonly unsafe struct Cursor<T>
    where T : unmanaged
{
    private readonly T* _items;
#if CHECK_BOUNDS
    private readonly long _length;
#endif

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Cursor(T* items, long length)
    {
        _items = items;
#if CHECK_BOUNDS
        _length = length;
#endif
    }

    public T* Address => _items;

    public ref T this[long index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            Check(index, 1);
            return ref _items[index];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Cursor<T> Slice(long start, long count) => new(_items + start, count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<T> SpanOf(long start, int count)
    {
        Check(start, count);
        return MemoryMarshal.CreateSpan(ref _items[start], count);
    }

    /// <summary>The same memory as <paramref name="count"/> items of another type, which may take over 2^31 bytes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<TOther> SpanAs<TOther>(long start, int count)
        where TOther : unmanaged
    {
        Check(start, (long)count * sizeof(TOther) / sizeof(T));
        return MemoryMarshal.CreateSpan(ref *(TOther*)(_items + start), count);
    }

    /// <summary>Copies the bytes of <paramref name="count"/> items. The two ranges may overlap.</summary>
    public void CopyTo<TOther>(Cursor<TOther> target, long count)
        where TOther : unmanaged
    {
        Check(0, count);
        target.Check(0, count * sizeof(T) / sizeof(TOther));
        NativeMemory.Copy(_items, target._items, (nuint)(count * sizeof(T)));
    }

    /// <summary>For what is read once, and so should not push the rest out of the shared cache.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void PrefetchOnce(long index) => Pages.PrefetchOnce(_items + index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(long index) => Pages.Prefetch(_items + index);

    [Conditional("CHECK_BOUNDS")]
    [SuppressMessage("Performance", "CA1822", Justification = "Only a build that checks bounds keeps the length.")]
    private void Check(long start, long count)
    {
#if CHECK_BOUNDS
        Bounds.Check(start, count, _length);
#endif
    }
}
