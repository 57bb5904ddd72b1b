using System.Numerics;
using BspGraph.Exchange;
using BspGraph.Memory;
using BspGraph.Storage;
using BspGraph.Threading;

namespace BspGraph.Loading;

/// <summary>
/// The ends of all ranks' edges, counted by stretches of ids. Ranges of equal load can begin only in a few of those bins, so only
/// their ids need counting one by one, and each other bin can stand as one id.
/// </summary>
internal sealed class EndHistogram
{
    private const int FewestBinBits = 10;
    private const int BinsPerRank = 64;

    private readonly EdgeList _edges;
    private readonly ThreadTeam _team;
    private readonly long _least;
    private readonly int _shift;
    private readonly long[] _mine;
    private readonly bool[] _holdsStart;

    /// <summary>All ranks call this together.</summary>
    public EndHistogram(EdgeList edges, Peers peers)
    {
        IdRange range = edges.FindRange(peers.Team);
        (_edges, _team, _least) = (edges, peers.Team, peers.Min(range.Least));
        int binBits = Math.Max(FewestBinBits, BitOperations.Log2((uint)(peers.Size * BinsPerRank)));
        _shift = Math.Max(0, BitOperations.Log2((ulong)(peers.Max(range.Most) - _least)) + 1 - binBits);
        (_mine, _holdsStart) = (new long[1 << binBits], new bool[1 << binBits]);
        _team.ForEach(edges.Blocks.Count, (_, block) => Count(edges.Blocks[block]));

        long[] all = peers.SumEach(_mine);
        (long total, long before, int rank) = (all.Sum(), 0, 1);
        for (int bin = 0; bin < all.Length; bin++)
        {
            for (before += all[bin]; rank < peers.Size && rank * total / peers.Size < before; rank++)
            {
                _holdsStart[bin] = true;
            }
        }

        IsFineEnough = all.Where((_, bin) => _holdsStart[bin]).Sum() <= total / 8;
    }

    /// <summary>
    /// False if the ids crowd into the bins that hold a start, as they do beside one far outlier. Listing those ends would then
    /// take several times the memory of the edges.
    /// </summary>
    public bool IsFineEnough { get; }

    /// <summary>
    /// This rank's ids in the bins that hold a range's start, and the first id of each other bin, with their loads.
    /// </summary>
    public (NativeArray<long> Ids, NativeArray<long> Loads) Narrow()
    {
        using var lists = new LaneLists<long>(_team.Size);
        _team.ForEach(_edges.Blocks.Count, (thread, index) => Collect(_edges.Blocks[index], lists[thread]));
        int[] others = [.. Enumerable.Range(0, _mine.Length).Where(bin => _mine[bin] > 0 && !_holdsStart[bin])];
        Array.ForEach(others, bin => lists[0].Add(FirstIdOf(bin)));
        using NativeArray<long> ends = _team.Join(lists);
        using var known = IdSet.Of(ends, _team);
        var loads = new NativeArray<long>(known.Count);
        _team.ForStretches(ends.Length, (_, start, end) =>
        {
            for (long index = start; index < end; index++)
            {
                Interlocked.Increment(ref loads[known.PositionOf(ends[index])]);
            }
        });
        Array.ForEach(others, bin => loads[known.PositionOf(FirstIdOf(bin))] = _mine[bin]);
        return (known.ToArray(), loads);
    }

    private long FirstIdOf(int bin) => _least + ((long)bin << _shift);

    private void Count(EdgeBlock block)
    {
        using var bins = new NativeArray<int>(_mine.Length);
        (Cursor<int> counts, long least, int shift) = (bins.Start, _least, _shift);
        foreach (uint end in block.IsWide ? [] : block.Ends)
        {
            counts[(end - least) >>> shift]++;
        }

        foreach (long end in block.WideEnds)
        {
            counts[(end - least) >>> shift]++;
        }

        lock (_mine)
        {
            for (int bin = 0; bin < _mine.Length; bin++)
            {
                _mine[bin] += counts[bin];
            }
        }
    }

    private void Collect(EdgeBlock block, NativeList<long> ends)
    {
        (bool[] holdsStart, long least, int shift) = (_holdsStart, _least, _shift);
        foreach (uint end in block.IsWide ? [] : block.Ends)
        {
            if (holdsStart[(end - least) >>> shift])
            {
                ends.Add(end);
            }
        }

        foreach (long end in block.WideEnds)
        {
            if (holdsStart[(end - least) >>> shift])
            {
                ends.Add(end);
            }
        }
    }
}
