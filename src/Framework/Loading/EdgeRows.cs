using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using BspGraph.Memory;
using BspGraph.Storage;
using BspGraph.Threading;

namespace BspGraph.Loading;

/// <summary>Which ends of an edge list it in their row.</summary>
internal enum RowEnds
{
    Source,
    Target,
    Both,
}

/// <summary>Turns edges whose ends are positions into the rows of a rank's own vertices.</summary>
internal sealed class EdgeRows(RowEnds ends, NativeArray<ulong>? isOwn)
{
    /// <summary>Unless it goes by source, which a directed graph does first, this frees the edges as it goes.</summary>
    public static Rows Build(EdgeList edges, Slots slots, RowEnds ends, GraphShape shape, ThreadTeam team)
    {
        using NativeArray<ulong>? isOwn = slots.MirrorCount == 0 ? null : team.Fill(Bits.WordsFor(slots.Count), OwnBitsOf);
        var rows = new EdgeRows(ends, isOwn);
        var buckets = new ArcBuckets(slots.Count, 2 * edges.CountEdges(), edges.Blocks.Count, Deal, shape.Weighted, team);
        return RowBuilder.BuildSorted(buckets, slots, shape.Repeats, team);

        void Deal(int block, ArcBuckets.Dealer dealer)
        {
            if (isOwn == null)
            {
                rows.DealAll(edges.Blocks[block], dealer);
            }
            else if (dealer.Fills)
            {
                rows.DealOwn(edges.Blocks[block], dealer);
            }
            else
            {
                rows.CountOwn(edges.Blocks[block].Ends, dealer);
            }

            if (dealer.Fills && ends != RowEnds.Source)
            {
                edges.Blocks[block].Dispose();
            }
        }

        ulong OwnBitsOf(long word)
        {
            ulong bits = 0;
            for (int position = (int)word << 6; position < Math.Min(slots.Count, (word + 1) << 6); position++)
            {
                bits |= (slots.SlotAt(position) < slots.OwnCount ? 1UL : 0) << position;
            }

            return bits;
        }
    }

    private void DealAll(EdgeBlock block, ArcBuckets.Dealer dealer)
    {
        ReadOnlySpan<uint> all = block.Ends;
        (bool sources, bool targets, NativeArray<double>? weights) =
            (ends != RowEnds.Target, ends != RowEnds.Source, dealer.Weights);
        for (int end = 0; end + 1 < all.Length; end += 2)
        {
            (uint source, uint target) = (all[end], all[end + 1]);
            if (sources)
            {
                long place = dealer.Deal(source, target);
                weights?[place] = block.WeightOf(end >> 1);
            }

            // An undirected loop is listed once.
            if (targets && !(sources && source == target))
            {
                long place = dealer.Deal(target, source);
                weights?[place] = block.WeightOf(end >> 1);
            }
        }
    }

    private void CountOwn(ReadOnlySpan<uint> all, ArcBuckets.Dealer dealer)
    {
        (Cursor<ulong> own, int sources, int targets) =
            (isOwn!.Start, ends == RowEnds.Target ? 0 : 1, ends == RowEnds.Source ? 0 : 1);
        foreach (ulong pair in MemoryMarshal.Cast<uint, ulong>(all))
        {
            (uint source, uint target) = ((uint)pair, (uint)(pair >> 32));
            dealer.Count(source, sources & (int)(own[source >> 6] >> (int)source));
            dealer.Count(target, (source == target ? targets & ~sources : targets) & (int)(own[target >> 6] >> (int)target));
        }
    }

    [SkipLocalsInit]
    private void DealOwn(EdgeBlock block, ArcBuckets.Dealer dealer)
    {
        ReadOnlySpan<uint> all = block.Ends;
        NativeArray<double>? weights = dealer.Weights;
        Span<int> listed = stackalloc int[512];
        for (int first = 0; first < all.Length; first += listed.Length)
        {
            foreach (int end in listed[..ListOwnEnds(all, first, listed)])
            {
                long place = dealer.Deal(all[end], all[end ^ 1]);
                weights?[place] = block.WeightOf(end >> 1);
            }
        }
    }

    /// <summary>Lists the ends from <paramref name="first"/> on that have a row here, without a branch.</summary>
    private int ListOwnEnds(ReadOnlySpan<uint> all, int first, Span<int> listed)
    {
        (int count, int stop, Cursor<ulong> own) = (0, Math.Min(all.Length, first + listed.Length), isOwn!.Start);
        (int sources, int targets) = (ends == RowEnds.Target ? 0 : 1, ends == RowEnds.Source ? 0 : 1);
        for (int end = first; end < stop; end += 2)
        {
            (uint source, uint target) = (all[end], all[end + 1]);
            listed[count] = end;
            count += sources & (int)(own[source >> 6] >> (int)source);
            listed[count] = end + 1;
            count += (source == target ? targets & ~sources : targets) & (int)(own[target >> 6] >> (int)target);
        }

        return count;
    }
}
