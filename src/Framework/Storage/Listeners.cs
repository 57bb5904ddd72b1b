using System.Numerics;
using System.Runtime.Intrinsics;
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
        var buckets = new ArcBuckets(
            slots.MirrorCount, incoming.ArcCount, pieces,
            (piece, dealer) => Deal(incoming, starts[piece], starts[piece + 1], slots.OwnCount, dealer), weighted: false, team);
        return RowBuilder.Build(buckets, slots.MirrorCount, team);
    }

    // Rows are short, and whether an arc comes from a mirror goes either way at random, so the loops branch on neither.
    private static void Deal(Rows incoming, int vertex, int end, int own, ArcBuckets.Dealer dealer)
    {
        using var scratch = new NativeArray<int>((2 * LongestRun) + Octets.Count);
        (Cursor<int> rowAt, Cursor<int> places) =
            (scratch.Start, scratch.Start.Slice(LongestRun, LongestRun + Octets.Count));
        Cursor<long> offsets = incoming.Offsets.Start;
        for ((long first, long last, int next) = (offsets[vertex], offsets[end], vertex + 1); first < last; first += LongestRun)
        {
            int length = (int)Math.Min(LongestRun, last - first);
            Cursor<int> sources = incoming.Targets.Start.Slice(first, length);
            if (dealer.Fills)
            {
                // Marking where the rows start lets one flat loop follow them.
                scratch.Slice(0, length).Clear();
                for (; offsets[next] < first + length; next++)
                {
                    rowAt[offsets[next] - first]++;
                }

                for (int arc = 0; arc < length; arc++)
                {
                    rowAt[arc] = vertex += rowAt[arc];
                }
            }

            foreach (int arc in places.SpanOf(0, FindMirrors(sources, length, own, places)))
            {
                dealer.Deal((uint)(sources[arc] - own), (uint)rowAt[arc]);
            }
        }
    }

    /// <summary>Lists the places of the slots that are mirrors, and returns their count.</summary>
    private static int FindMirrors(Cursor<int> slots, int length, int own, Cursor<int> places)
    {
        (int count, int done) = (0, 0);
        for (Cursor<int> orders = Octets.PackOrders; Octets.AreFast && done + Octets.Count <= length; done += Octets.Count)
        {
            uint areMirrors = Vector256.GreaterThanOrEqual(slots.Load(done), Vector256.Create(own)).ExtractMostSignificantBits();
            places.Store(count, orders.Load(areMirrors * Octets.Count) + Vector256.Create(done));
            count += BitOperations.PopCount(areMirrors);
        }

        for (; done < length; done++)
        {
            places[count] = done;
            count += (own - 1 - slots[done]) >>> 31;
        }

        return count;
    }
}
