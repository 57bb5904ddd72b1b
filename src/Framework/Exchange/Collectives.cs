using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace BspGraph.Exchange;

/// <summary>What every rank learns of every other. All ranks call these together.</summary>
internal static class Collectives
{
    /// <summary>Every rank's items, one rank after another.</summary>
    public static T[] Concatenate<T>(this Peers peers, ReadOnlySpan<T> mine, [CallerMemberName] string round = "")
        where T : unmanaged
    {
        if (peers.Size == 1)
        {
            return mine.ToArray();
        }

        peers.Announcement.WriteSpan(mine);
        using Delivery delivery = peers.Exchange(round);
        var all = new List<T>();
        for (int rank = 0; rank < peers.Size; rank++)
        {
            all.AddRange(delivery.AnnouncementOf(rank).ReadSpan<T>());
        }

        return [.. all];
    }

    /// <summary>Every rank's value, by rank.</summary>
    public static T[] AllGather<T>(this Peers peers, T mine, [CallerMemberName] string round = "")
        where T : unmanaged => peers.Concatenate(new ReadOnlySpan<T>(in mine), round);

    public static long Sum(this Peers peers, long mine, [CallerMemberName] string round = "") =>
        peers.Size == 1 ? mine : peers.AllGather(mine, round).Sum();

    /// <summary>The sum over the ranks of each item. The sums may wrap, as those of hashes do.</summary>
    public static long[] SumEach(this Peers peers, ReadOnlySpan<long> mine, [CallerMemberName] string round = "")
    {
        const int FewItems = 16;
        long[] sums = new long[mine.Length];
        if (mine.Length <= FewItems || peers.Size == 1)
        {
            long[] all = peers.Concatenate(mine, round);
            for (int index = 0; index < all.Length; index++)
            {
                sums[index % sums.Length] += all[index];
            }

            return sums;
        }

        // With an item for each rank, telling all to all would grow with the cube of the ranks. So each adds up a share.
        int share = (mine.Length + peers.Size - 1) / peers.Size;
        for (int index = 0; index < mine.Length; index++)
        {
            if (mine[index] != 0)
            {
                peers.OutboxOf(0).To(index / share).WritePacked(index % share, mine[index]);
            }
        }

        using Delivery delivery = peers.Exchange(round);
        delivery.UnpackInOrder((_, chunk) =>
        {
            while (chunk.HasMore)
            {
                sums[chunk.ReadPacked()] += chunk.ReadPacked();
            }
        });
        return peers.Concatenate<long>(sums.AsSpan(0, share), round)[..sums.Length];
    }

    public static long Min(this Peers peers, long mine, [CallerMemberName] string round = "") =>
        peers.Size == 1 ? mine : peers.AllGather(mine, round).Min();

    public static long Max(this Peers peers, long mine, [CallerMemberName] string round = "") => ~peers.Min(~mine, round);

    public static bool Any(this Peers peers, bool mine, [CallerMemberName] string round = "") =>
        peers.Sum(mine ? 1 : 0, round) > 0;

    /// <summary>Every rank's texts, one rank after another.</summary>
    public static List<string> Concatenate(this Peers peers, IEnumerable<string> mine, [CallerMemberName] string round = "")
    {
        if (peers.Size == 1)
        {
            return [.. mine];
        }

        foreach (string text in mine)
        {
            peers.Announcement.WriteSpan(text.AsSpan());
        }

        using Delivery delivery = peers.Exchange(round);
        var all = new List<string>();
        for (int rank = 0; rank < peers.Size; rank++)
        {
            for (BatchReader texts = delivery.AnnouncementOf(rank); texts.HasMore;)
            {
                all.Add(texts.ReadSpan<char>().ToString());
            }
        }

        return all;
    }

    /// <summary>Runs <paramref name="work"/>. If it finds bad input on any rank, all throw the lowest rank's message.</summary>
    public static void AgreeOnInput(this Peers peers, Action work)
    {
        if (peers.Size == 1)
        {
            work();
            return;
        }

        List<string> faults = [];
        try
        {
            work();
        }
        catch (InputException fault)
        {
            faults.Add(fault.Message);
        }

        if (CollectionsMarshal.AsSpan(peers.Concatenate(faults)) is [string first, ..])
        {
            throw new InputException(first);
        }
    }
}
