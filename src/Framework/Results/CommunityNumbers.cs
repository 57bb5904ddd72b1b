using BspGraph.Exchange;
using BspGraph.Memory;
using BspGraph.Partitioning;
using BspGraph.Storage;
using BspGraph.Threading;

namespace BspGraph.Results;

/// <summary>Numbers communities from 0 by falling size, then by least member, without any rank holding them all.</summary>
internal static class CommunityNumbers
{
    /// <summary>
    /// Replaces each label by its number, and returns the count of communities. The rows' members ascend. All ranks call this
    /// together.
    /// </summary>
    public static long Assign(NativeArray<long> labels, Func<int, long> memberOf, Peers peers, ThreadTeam team)
    {
        using var known = IdSet.Of(labels, team);
        using var indexPlusOne = new NativeArray<int>(known.Count);
        using NativeArray<long> ids = known.ToArray();
        var mine = new Community[known.Count];
        (int rows, int met) = ((int)labels.Length, 0);
        foreach (Census census in team.ForStretches(
            rows, (start, end) => new Census(labels, start, end, known), most: rows / (known.Count + 1)))
        {
            foreach (int row in census.FirstRows.Span)
            {
                ref int index = ref indexPlusOne[labels[row]];
                if (index == 0)
                {
                    mine[met] = new Community { Label = ids[labels[row]], Least = memberOf(row) };
                    index = ++met;
                }

                mine[index - 1].Size += census.Sizes[labels[row]];
            }

            census.Dispose();
        }

        long count = mine.Length;
        var homes = new HashPlacement(peers.Size);
        long[] numbers = peers.Size == 1 ? NumberRange(mine, peers)
            : Consult(mine, community => homes.OwnerOf(community.Label), peers, parts => NumberParts(parts, peers, out count));
        team.ForRanges(rows, (_, start, end) =>
        {
            foreach (ref long label in labels.Slice(start, end - start))
            {
                label = numbers[indexPlusOne[label] - 1];
            }
        });
        return count;
    }

    /// <summary>Sends each community to a rank, which answers all that it got at once.</summary>
    private static long[] Consult(Community[] asked, Func<Community, int> rankOf, Peers peers, Func<Community[], long[]> answer)
    {
        Array.ForEach(asked, community => peers.Out[rankOf(community)].Write(community));
        peers.Exchange();
        List<Community> received = [];
        List<int> senders = [];
        for (int rank = 0; rank < peers.Size; rank++)
        {
            for (; peers.In[rank].HasMore; senders.Add(rank))
            {
                received.Add(peers.In[rank].Read<Community>());
            }
        }

        long[] answers = answer([.. received]);
        for (int index = 0; index < answers.Length; index++)
        {
            peers.Out[senders[index]].Write(answers[index]);
        }

        peers.Exchange();
        return Array.ConvertAll(asked, community => peers.In[rankOf(community)].Read<long>());
    }

    private static long[] NumberParts(Community[] parts, Peers peers, out long count)
    {
        using var labels = IdSet.Of(Array.ConvertAll(parts, part => part.Label));
        var wholes = new Community[labels.Count];
        foreach (Community part in parts)
        {
            ref Community whole = ref wholes[labels.PositionOf(part.Label)];
            long least = whole.Size == 0 ? part.Least : Math.Min(whole.Least, part.Least);
            whole = part with { Size = whole.Size + part.Size, Least = least };
        }

        count = peers.Sum(wholes.Length);
        var ranges = RangePlacement.FromSample(Array.ConvertAll(wholes, whole => whole.Least), peers);
        long[] numbers = Consult(wholes, whole => ranges.OwnerOf(whole.Least), peers, range => NumberRange(range, peers));
        return Array.ConvertAll(parts, part => numbers[labels.PositionOf(part.Label)]);
    }

    // Each rank has one range of least members. There are few distinct sizes, so all ranks can know how many each has of each.
    private static long[] NumberRange(Community[] communities, Peers peers)
    {
        int[] order = InOrder(communities);
        List<long> runs = [];
        for (int start = 0, end = 0; start < order.Length; start = end)
        {
            while (end < order.Length && communities[order[end]].Size == communities[order[start]].Size)
            {
                end++;
            }

            runs.AddRange(communities[order[start]].Size, peers.Rank, end - start);
        }

        long[] all = peers.Concatenate<long>(runs.ToArray());
        long[] fallingSizes = new long[all.Length / 3];
        for (int run = 0; run < fallingSizes.Length; run++)
        {
            fallingSizes[run] = -all[3 * run];
        }

        long[] numbers = new long[order.Length];
        (long next, int done) = (0, 0);
        foreach (int run in RadixSort.Order(fallingSizes))
        {
            for (int index = 0; all[(3 * run) + 1] == peers.Rank && index < all[(3 * run) + 2]; index++)
            {
                numbers[order[done++]] = next + index;
            }

            next += all[(3 * run) + 2];
        }

        return numbers;
    }

    /// <summary>By falling size, then by least member, which only overlapping communities share, and then by label.</summary>
    private static int[] InOrder(Community[] communities)
    {
        int[] order = new int[communities.Length];
        bool leastAscends = true;
        for (int index = 0; index < order.Length; index++)
        {
            order[index] = index;
            leastAscends &= index == 0 || communities[index - 1].Least < communities[index].Least;
        }

        if (!leastAscends)
        {
            SortBy(community => community.Label);
            SortBy(community => community.Least);
        }

        SortBy(community => -community.Size);
        return order;

        void SortBy(Func<Community, long> keyOf)
        {
            using var keys = new NativeArray<long>(order.Length);
            for (int index = 0; index < order.Length; index++)
            {
                keys[index] = keyOf(communities[order[index]]);
            }

            RadixSort.Sort(keys.Span, order);
        }
    }

    /// <summary>Counts the members among some rows, and turns their labels into positions among the known ones.</summary>
    private sealed class Census : IDisposable
    {
        public Census(NativeArray<long> labels, int start, int end, IdSet known)
        {
            Sizes = new NativeArray<int>(known.Count);
            (Cursor<long> rows, Cursor<int> sizes) = (labels.Start, Sizes.Start);
            for (int row = start; row < end; row++)
            {
                if (sizes[rows[row] = known.PositionOf(rows[row])]++ == 0)
                {
                    FirstRows.Add(row);
                }
            }
        }

        public NativeArray<int> Sizes { get; }

        public NativeList<int> FirstRows { get; } = new();

        public void Dispose()
        {
            Sizes.Dispose();
            FirstRows.Dispose();
        }
    }

    private struct Community
    {
        public long Label;
        public long Size;
        public long Least;
    }
}
