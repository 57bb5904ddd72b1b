namespace BspGraph.Programs.Scores;

/// <summary>Lists of numbers, stored end to end.</summary>
internal sealed class Groups(int[] starts, int[] items)
{
    public int Count => starts.Length - 1;

    public int ItemCount => items.Length;

    public ReadOnlySpan<int> this[int group] => items.AsSpan(starts[group], starts[group + 1] - starts[group]);

    /// <summary>Puts each item into the group that its key names, keeping their order.</summary>
    public static Groups ByKey(ReadOnlySpan<int> keys, ReadOnlySpan<int> items, int groups)
    {
        int[] starts = new int[groups + 1];
        foreach (int key in keys)
        {
            starts[key]++;
        }

        for (int group = 1; group <= groups; group++)
        {
            starts[group] += starts[group - 1];
        }

        int[] sorted = new int[items.Length];
        for (int index = items.Length - 1; index >= 0; index--)
        {
            sorted[--starts[keys[index]]] = items[index];
        }

        return new Groups(starts, sorted);
    }

    /// <summary>For each number below <paramref name="itemBound"/>, the groups that hold it, rising.</summary>
    public Groups Transpose(int itemBound)
    {
        int[] owners = new int[items.Length];
        for (int group = 0; group < Count; group++)
        {
            owners.AsSpan(starts[group], this[group].Length).Fill(group);
        }

        return ByKey(items, owners, itemBound);
    }
}
