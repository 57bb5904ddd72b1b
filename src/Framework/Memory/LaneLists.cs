namespace BspGraph.Memory;

/// <summary>One list for each thread, and for each a mark of how much has been sent.</summary>
internal sealed class LaneLists<T> : IDisposable
    where T : unmanaged
{
    private readonly NativeList<T>[] _lists;
    private readonly int[] _taken;

    public LaneLists(int count)
    {
        (_lists, _taken) = (new NativeList<T>[count], new int[count]);
        for (int index = 0; index < count; index++)
        {
            _lists[index] = new NativeList<T>();
        }
    }

    public int Count => _lists.Length;

    public bool IsEmpty
    {
        get
        {
            foreach (NativeList<T> list in _lists)
            {
                if (list.Count > 0)
                {
                    return false;
                }
            }

            return true;
        }
    }

    public NativeList<T> this[int index] => _lists[index];

    /// <summary>The items added to a list since the last call.</summary>
    public Span<T> TakeNew(int index)
    {
        Span<T> fresh = _lists[index].Span[_taken[index]..];
        _taken[index] += fresh.Length;
        return fresh;
    }

    public void Clear(int index) => _lists[index].Count = _taken[index] = 0;

    /// <summary>Empties all lists into one array.</summary>
    public T[] Drain()
    {
        long total = 0;
        foreach (NativeList<T> list in _lists)
        {
            total += list.Count;
        }

        var all = new T[total];
        for (int index = 0, at = 0; index < Count; Clear(index++))
        {
            _lists[index].Span.CopyTo(all.AsSpan(at));
            at += (int)_lists[index].Count;
        }

        return all;
    }

    public void Dispose()
    {
        foreach (NativeList<T> list in _lists)
        {
            list.Dispose();
        }
    }
}
