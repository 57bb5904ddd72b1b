namespace BspGraph.Memory;

/// <summary>Sorts by whole numbers. The library's sort for them is slower, and is compiled anew in each process.</summary>
internal static class RadixSort
{
    private const int DigitBits = 8;
    private const int Digits = 1 << DigitBits;

    /// <summary>The indexes of the keys in ascending order of key, then of index. The keys end up sorted too.</summary>
    public static int[] Order(Span<long> keys)
    {
        int[] order = new int[keys.Length];
        for (int index = 0; index < order.Length; index++)
        {
            order[index] = index;
        }

        Sort(keys, order);
        return order;
    }

    /// <summary>A stable sort that moves the items, if there are any, along with their keys.</summary>
    public static void Sort(Span<long> keys, Span<int> items = default)
    {
        long differing = 0;
        foreach (long key in keys)
        {
            differing |= key ^ keys[0];
        }

        using var spareKeys = new NativeArray<long>(keys.Length);
        using var spareItems = new NativeArray<int>(items.Length);
        bool inSpare = false;
        for (int shift = 0; shift < 64; shift += DigitBits)
        {
            if (((differing >> shift) & (Digits - 1)) == 0)
            {
                continue;
            }

            if (inSpare = !inSpare)
            {
                Deal(keys, items, spareKeys.Span, spareItems.Span, shift);
            }
            else
            {
                Deal(spareKeys.Span, spareItems.Span, keys, items, shift);
            }
        }

        if (inSpare)
        {
            spareKeys.Span.CopyTo(keys);
            spareItems.Span.CopyTo(items);
        }
    }

    private static void Deal(Span<long> keys, Span<int> items, Span<long> toKeys, Span<int> toItems, int shift)
    {
        int[] next = new int[Digits + 1];
        foreach (long key in keys)
        {
            next[DigitOf(key, shift) + 1]++;
        }

        for (int digit = 1; digit < Digits; digit++)
        {
            next[digit] += next[digit - 1];
        }

        for (int index = 0; index < keys.Length; index++)
        {
            int place = next[DigitOf(keys[index], shift)]++;
            toKeys[place] = keys[index];
            if (!items.IsEmpty)
            {
                toItems[place] = items[index];
            }
        }
    }

    private static int DigitOf(long key, int shift) => (int)((key ^ long.MinValue) >> shift) & (Digits - 1);
}
