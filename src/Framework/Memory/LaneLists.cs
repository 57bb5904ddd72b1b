namespace BspGraph.Memory;

/// <summary>One list for each thread, and for each a mark of how much has been sent.</summary>
internal class LaneLists<T> : IDisposable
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

    public bool IsEmpty => Total == 0;

    /// <summary>The items of all lists.</summary>
    public long Total
    {
        get
        {
            long total = 0;
            foreach (NativeList<T> list in _lists)
            {
                total += list.Count;
            }

            return total;
        }
    }

    public NativeList<T> this[int index] => _lists[index];

    /// <summary>The items added to a list since the last call. It is for lists with at most an item for each slot.</summary>
    public Span<T> TakeNew(int index)
    {
        Span<T> fresh = _lists[index].Span[_taken[index]..];
        _taken[index] += fresh.Length;
        return fresh;
    }

    public void Clear(int index) => _lists[index].Count = _taken[index] = 0;

    public void Clear()
    {
        for (int index = 0; index < Count; index++)
        {
            Clear(index);
        }
    }

    public void Dispose()
    {
        foreach (NativeList<T> list in _lists)
        {
            list.Dispose();
        }
    }
}
