using System.Runtime.CompilerServices;

namespace BspGraph.Memory;

/// <summary>A growing list on <see cref="Pages"/>. Clearing keeps the memory, so a steady superstep allocates nothing.</summary>
internal sealed class NativeList<T> : IDisposable
    where T : unmanaged
{
    private readonly NativeArray<T> _items = new(0);
    private PaddedCounter _count;

    public long Count
    {
        get => _count.Value;
        set => _count.Value = value;
    }

    public Span<T> Span => _items.Slice(0, checked((int)Count));

    public Cursor<T> Start => _items.Start;

    public ref T this[long index] => ref _items[index];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(T item)
    {
        long count = Count;
        if (count == _items.Length)
        {
            Grow(count + 1);
        }

        _items[count] = item;
        Count = count + 1;
    }

    /// <summary>Adds room for <paramref name="count"/> items, for the caller to fill.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<T> Append(int count)
    {
        long start = Count;
        if (start + count > _items.Length)
        {
            Grow(start + count);
        }

        Count = start + count;
        return _items.Slice(start, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Reserve(long length)
    {
        if (length > _items.Length)
        {
            Grow(length);
        }
    }

    public void AddRange(ReadOnlySpan<T> items) => items.CopyTo(Append(items.Length));

    public Span<T> Slice(long start, int count) => _items.Slice(start, count);

    public void Clear() => Count = 0;

    /// <summary>Empties the list and returns its memory.</summary>
    public void Release()
    {
        Count = 0;
        _items.Resize(0, 0);
    }

    public void Dispose()
    {
        Count = 0;
        _items.Dispose();
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Grow(long length) => _items.Resize(Math.Max(length, Math.Max(64, _items.Length * 2)), Count);
}
