using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace BspGraph.Memory;

/// <summary>
/// A zeroed array on <see cref="Pages"/>; see <see cref="Bounds"/> for its checks. Whoever holds it disposes it, and after a
/// failure the <see cref="MemoryOwner"/> does.
/// </summary>
internal sealed unsafe class NativeArray<T> : IDisposable
    where T : unmanaged
{
    private readonly MemoryOwner? _owner = MemoryOwner.Current;
    private T* _items;

    public NativeArray(long length)
    {
        _items = (T*)Pages.Allocate(checked(length * sizeof(T)));
        Length = length;
        _owner?.Add(this);
    }

    public NativeArray(ReadOnlySpan<T> items)
        : this(items.Length) => items.CopyTo(Span);

    public long Length { get; private set; }

    public Span<T> Span => Slice(0, checked((int)Length));

    public ref T this[long index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            Bounds.Check(index, 1, Length);
            return ref _items[index];
        }
    }

    /// <summary>For hot loops: the JIT keeps a cursor in a register, where it would reload this object's field.</summary>
    public Cursor<T> Start => new(_items, Length);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<T> Slice(long start, int count)
    {
        Bounds.Check(start, count, Length);
        return MemoryMarshal.CreateSpan(ref _items[start], count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(long index) => Pages.Prefetch(_items + index);

    public void Clear() => NativeMemory.Clear(_items, (nuint)(Length * sizeof(T)));

    /// <summary>Moves <paramref name="count"/> items; the two ranges may overlap.</summary>
    public void CopyTo(long start, NativeArray<T> target, long targetStart, long count)
    {
        Bounds.Check(start, count, Length);
        Bounds.Check(targetStart, count, target.Length);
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

    /// <summary>Exchanges the contents of two arrays, without copying.</summary>
    public void Swap(NativeArray<T> other)
    {
        T* items = _items;
        _items = other._items;
        other._items = items;
        (Length, other.Length) = (other.Length, Length);
    }

    public void Dispose()
    {
        Pages.Free(_items, _items == null ? 0 : Length * sizeof(T));
        _items = null;
        Length = 0;
        _owner?.Remove(this);
    }
}
