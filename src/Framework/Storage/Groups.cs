using BspGraph.Memory;
using BspGraph.Threading;

namespace BspGraph.Storage;

/// <summary>Sorts items into groups by counting, on all threads.</summary>
internal static class Groups
{
    /// <summary>
    /// Row g lists those of the first <paramref name="items"/> whose entry in <paramref name="groupOf"/> is g, ascending.
    /// </summary>
    public static Rows Of(NativeArray<int> groupOf, long items, int groups, ThreadTeam team)
    {
        int pieces = team.StretchesFor(checked((int)items));
        return RowBuilder.Build(new ArcBuckets(groups, items, pieces, Deal, weighted: false, team), groups, team);

        void Deal(int piece, ArcBuckets.Dealer dealer)
        {
            Cursor<int> group = groupOf.Start;
            for (long item = items * piece / pieces, end = items * (piece + 1) / pieces; item < end; item++)
            {
                dealer.Deal((uint)group[item], (uint)item);
            }
        }
    }

    public static Rows Of(long items, Func<long, int> groupOf, int groups, ThreadTeam team)
    {
        using NativeArray<int> table = team.Fill(items, groupOf);
        return Of(table, items, groups, team);
    }
}
