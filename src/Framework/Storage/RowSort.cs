using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace BspGraph.Storage;

/// <summary>Sorts rows. Most are short, and there a comparison sort spends its time on mispredicted branches.</summary>
internal static class RowSort
{
    private const int LongestRanked = 128;

    /// <summary>Sorts numbers that are not negative, drops repeats, and returns how many are left.</summary>
    /// <param name="row">The numbers.</param>
    /// <param name="spare">If it is as long as the row, a long row is sorted by digits.</param>
    [SkipLocalsInit]
    public static int SortDistinct(Span<int> row, Span<int> spare = default)
    {
        if (IsAscending(row))
        {
            return row.Length;
        }

        if (row.Length > LongestRanked || !Vector.IsHardwareAccelerated)
        {
            if (row.Length > LongestRanked && spare.Length >= row.Length)
            {
                SortByBytes(row, spare[..row.Length]);
            }
            else
            {
                row.Sort();
            }

            return DropRepeats(row);
        }

        // An item's place is the number of smaller items. Repeats share a place and leave a gap.
        int lanes = Vector<int>.Count;
        Span<int> padded = stackalloc int[LongestRanked];
        padded = padded[..((row.Length + lanes - 1) / lanes * lanes)];
        padded[^lanes..].Fill(int.MaxValue);
        row.CopyTo(padded);
        row.Fill(-1);
        int placed = 0;
        foreach (Vector<int> items in MemoryMarshal.Cast<int, Vector<int>>(padded))
        {
            Vector<int> places = Vector<int>.Zero;
            foreach (int other in padded[..row.Length])
            {
                places -= Vector.GreaterThan(items, new Vector<int>(other));
            }

            for (int lane = 0; lane < lanes && placed < row.Length; lane++)
            {
                row[places[lane]] = padded[placed++];
            }
        }

        return row.Contains(-1) ? DropRepeats(row) : row.Length;
    }

    /// <summary>Sorts by target, merges the weights of repeats, and returns how many targets are left.</summary>
    public static int SortDistinct(Span<int> targets, Span<double> weights, RepeatRule rule)
    {
        if (IsAscending(targets))
        {
            return targets.Length;
        }

        targets.Sort(weights);
        int kept = 0;
        for (int start = 0, end; start < targets.Length; start = end)
        {
            end = start + 1;
            while (end < targets.Length && targets[end] == targets[start])
            {
                end++;
            }

            weights[kept] = end == start + 1 ? weights[start] : Merge(weights[start..end], rule);
            targets[kept++] = targets[start];
        }

        return kept;
    }

    private static void SortByBytes(Span<int> row, Span<int> spare)
    {
        int bits = 0;
        foreach (int item in row)
        {
            bits |= item;
        }

        Span<int> places = stackalloc int[256];
        Span<int> from = row;
        Span<int> to = spare;
        for (int shift = 0; shift < 32 && bits >> shift != 0; shift += 8)
        {
            places.Clear();
            foreach (int item in from)
            {
                places[(byte)(item >> shift)]++;
            }

            for (int digit = 0, total = 0; digit < places.Length; digit++)
            {
                (places[digit], total) = (total, total + places[digit]);
            }

            foreach (int item in from)
            {
                to[places[(byte)(item >> shift)]++] = item;
            }

            Span<int> sorted = to;
            to = from;
            from = sorted;
        }

        from.CopyTo(row);
    }

    private static double Merge(Span<double> weights, RepeatRule rule)
    {
        // Sorted first, so that the order of the input lines cannot change the rounding.
        weights.Sort();
        double sum = 0;
        foreach (double weight in weights)
        {
            sum += weight;
        }

        return rule switch
        {
            RepeatRule.Min => weights[0],
            RepeatRule.Max => weights[^1],
            _ => sum,
        };
    }

    private static bool IsAscending(ReadOnlySpan<int> row)
    {
        for (int index = 1; index < row.Length; index++)
        {
            if (row[index - 1] >= row[index])
            {
                return false;
            }
        }

        return true;
    }

    private static int DropRepeats(Span<int> sorted)
    {
        (int kept, int last) = (0, -1);
        foreach (int item in sorted)
        {
            if (item > last)
            {
                sorted[kept++] = last = item;
            }
        }

        return kept;
    }
}
