using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace BspGraph.Memory;

/// <summary>
/// A zeroed array on <see cref="Pages"/>. Only debug builds check its indexes. Its owner disposes it, and must stay reachable
/// while a span is in use; the finalizer only clears up after a failed job.
/// </summary>
internal sealed unsafe class NativeArray<T> : IDisposable
    where T : unmanaged
{
    private T* _items;

    public NativeArray(long length)
    {
        _items = (T*)Pages.Allocate(checked(length * sizeof(T)));
        Length = length;
    }

    public NativeArray(ReadOnlySpan<T> items)
        : this(items.Length) => items.CopyTo(Span);

    ~NativeArray() => Free();

    public long Length { get; private set; }

    public Span<T> Span => Slice(0, checked((int)Length));

    public ref T this[long index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            Debug.Assert((ulong)index < (ulong)Length);
            return ref _items[index];
        }
    }

    /// <summary>For hot loops: the JIT keeps a cursor in a register, where it would reload this object's field.</summary>
    public Cursor<T> Start => new(_items, Length);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<T> Slice(long start, int count)
    {
        Debug.Assert(start >= 0 && count >= 0 && start + count <= Length);
        return MemoryMarshal.CreateSpan(ref _items[start], count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(long index) => Pages.Prefetch(_items + index);

    public void Clear() => NativeMemory.Clear(_items, (nuint)(Length * sizeof(T)));

    /// <summary>Moves <paramref name="count"/> items; the two ranges may overlap.</summary>
    public void CopyTo(long start, NativeArray<T> target, long targetStart, long count)
    {
        Debug.Assert(start + count <= Length && targetStart + count <= target.Length);
        NativeMemory.Copy(_items + start, target._items + targetStart, (nuint)(count * sizeof(T)));
    }

    /// <summary>Changes the length and keeps the first <paramref name="keep"/> items. All others are zero.</summary>
    public void Resize(long length, long keep)
    {
        _items = (T*)Pages.Reallocate(_items, Length * sizeof(T), checked(length * sizeof(T)), keep * sizeof(T));
        Length = length;
    }

    /// <summary>Grows, with room to spare, to at least <paramref name="length"/> items.</summary>
    public void EnsureLength(long length)
    {
        if (length > Length)
        {
            Resize(Math.Max(length, Length + (Length / 2)), Length);
        }
    }

    public void Dispose()
    {
        Free();
        GC.SuppressFinalize(this);
    }

    private void Free()
    {
        Pages.Free(_items, _items == null ? 0 : Length * sizeof(T));
        _items = null;
        Length = 0;
    }
}
