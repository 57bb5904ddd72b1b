using BspGraph.Memory;
using BspGraph.Threading;

namespace BspGraph.Storage;

/// <summary>Turns the arcs from mirrors round, into a row for each mirror of the own vertices that hear from it.</summary>
internal static class Listeners
{
    private const int LongestRun = 1024;

    public static Rows Of(Slots slots, Rows incoming, ThreadTeam team)
    {
        int[] starts = team.CutByLoad(incoming.Offsets);
        int pieces = slots.MirrorCount == 0 ? 0 : starts.Length - 1;
        return RowBuilder.Build(
            new ArcBuckets(slots.MirrorCount, incoming.ArcCount, pieces, Deal, weighted: false, team), slots.MirrorCount, team);

        void Deal(int piece, ArcBuckets.Dealer dealer)
        {
            if (dealer.Fills)
            {
                Fill(incoming, starts[piece], starts[piece + 1], slots.OwnCount, dealer);
            }
            else
            {
                Count(incoming, starts[piece], starts[piece + 1], slots.OwnCount, dealer);
            }
        }
    }

    // Whether an arc comes from a mirror goes either way at random, so neither pass branches on it.
    private static void Count(Rows incoming, int first, int end, int own, ArcBuckets.Dealer dealer)
    {
        Cursor<int> sources = incoming.Targets.Start;
        for (long arc = incoming.Offsets[first], last = incoming.Offsets[end]; arc < last; arc++)
        {
            int isOwn = (sources[arc] - own) >> 31;
            dealer.Count((uint)((sources[arc] - own) & ~isOwn), 1 + isOwn);
        }
    }

    private static void Fill(Rows incoming, int vertex, int end, int own, ArcBuckets.Dealer dealer)
    {
        (Cursor<long> offsets, Cursor<int> sources) = (incoming.Offsets.Start, incoming.Targets.Start);
        using var scratch = new NativeArray<int>(3 * LongestRun);
        (Cursor<int> steps, Cursor<int> mirrors, Cursor<int> listeners) =
            (scratch.Start, scratch.Start.Slice(LongestRun, LongestRun), scratch.Start.Slice(2 * LongestRun, LongestRun));
        int next = vertex + 1;
        for (long first = offsets[vertex], last = offsets[end]; first < last; first += LongestRun)
        {
            // Marking where the rows start lets one flat loop follow them.
            (int length, int count) = ((int)Math.Min(LongestRun, last - first), 0);
            for (; offsets[next] < first + length; next++)
            {
                steps[offsets[next] - first]++;
            }

            for (int arc = 0; arc < length; arc++)
            {
                (listeners[count], steps[arc]) = (vertex += steps[arc], 0);
                int mirror = mirrors[count] = sources[first + arc] - own;
                count += ~mirror >>> 31;
            }

            for (int arc = 0; arc < count; arc++)
            {
                dealer.Deal((uint)mirrors[arc], (uint)listeners[arc]);
            }
        }
    }
}
