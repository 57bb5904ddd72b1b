using BspGraph.Memory;
using BspGraph.Storage;

namespace BspGraph.Levels;

/// <summary>Sorts items into groups by counting.</summary>
internal static class Groups
{
    /// <summary>Row g lists the items whose entry in <paramref name="groupOf"/> is g, ascending.</summary>
    public static Rows Of(ReadOnlySpan<int> groupOf, int groups)
    {
        var members = new Rows(new NativeArray<long>(groups + 1L), new NativeArray<int>(groupOf.Length), null);
        (Cursor<long> offsets, Cursor<int> items) = (members.Offsets.Start, members.Targets.Start);
        foreach (int group in groupOf)
        {
            offsets[group]++;
        }

        Rows.Accumulate(members.Offsets);
        for (int item = groupOf.Length - 1; item >= 0; item--)
        {
            offsets.Prefetch(groupOf[Math.Max(item - 32, 0)]);
            items.Prefetch(offsets[groupOf[Math.Max(item - 16, 0)]] - 1);
            items[--offsets[groupOf[item]]] = item;
        }

        return members;
    }
}
