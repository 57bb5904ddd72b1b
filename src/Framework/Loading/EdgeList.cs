using System.Runtime.CompilerServices;
using BspGraph.Exchange;
using BspGraph.Memory;
using BspGraph.Storage;
using BspGraph.Threading;

namespace BspGraph.Loading;

/// <summary>Edges and vertices by id, in no order, in blocks that can be freed one by one as they are used up.</summary>
internal sealed class EdgeList(CancellationToken cancellation = default) : IDisposable
{
    private const int FirstBlockEdges = 1 << 13;
    private const int FewestBlockEdges = 1 << 7;
    private const int MostBlockEdges = 1 << 18;

    private EdgeBlock? _open;
    private long _room;

    public List<EdgeBlock> Blocks { get; } = [];

    /// <summary>Vertices that exist whether or not an edge names them.</summary>
    public NativeList<long> Vertices { get; } = new();

    /// <summary>Which ends of the edges that are added are this rank's vertices.</summary>
    public RowEnds OwnedEnds { get; init; } = RowEnds.Both;

    /// <summary>A rough guess, for one of many lists, which must not each leave a large block unused.</summary>
    public long ExpectedEdges { get; init; } = long.MaxValue;

    public long CountEdges()
    {
        long count = 0;
        Blocks.ForEach(block => count += block.Count);
        return count;
    }

    /// <summary>A list for each thread to fill, until <see cref="Join"/> makes them one.</summary>
    public static EdgeList[] ForThreads(ThreadTeam team) => [.. Enumerable.Range(0, team.Size).Select(_ => new EdgeList())];

    /// <summary>Moves all contents into the first list, and returns that.</summary>
    public static EdgeList Join(EdgeList[] lists)
    {
        foreach (EdgeList other in lists.AsSpan(1))
        {
            lists[0].Blocks.AddRange(other.Blocks);
            lists[0].Vertices.AddRange(other.Vertices.Span);
            other.Blocks.Clear();
            other.Dispose();
        }

        return lists[0];
    }

    /// <summary>The edges of a partition, each on one rank only, and its vertices. The filters get a slot, and an arc.</summary>
    public static EdgeList Of(
        Partition partition, ThreadTeam team, Func<int, bool>? keepsVertex = null, Func<long, bool>? keepsArc = null)
    {
        (EdgeList[] lists, Slots slots, Rows rows) = (ForThreads(team), partition.Slots, partition.Out);
        team.ForRows(rows.Offsets, (thread, start, end) =>
        {
            for (int vertex = start; vertex < end; vertex++)
            {
                if (keepsVertex?.Invoke(vertex) == false)
                {
                    continue;
                }

                long id = slots.IdOf(vertex);
                lists[thread].Vertices.Add(id);
                for (long arc = rows.Offsets[vertex]; arc < rows.Offsets[vertex + 1]; arc++)
                {
                    long target = slots.IdOf(rows.Targets[arc]);
                    if ((partition.Directed || id <= target) && keepsArc?.Invoke(arc) != false)
                    {
                        lists[thread].Add(id, target, rows.Weights?[arc] ?? 1);
                    }
                }
            }
        });
        return Join(lists);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(long source, long target, double weight) =>
        (_open is { IsFull: false } ? _open : OpenBlock()).Add(source, target, weight);

    /// <summary>Adds edges that are given by their source, their target and <see cref="EdgeBlock.WeightBitsOf"/>.</summary>
    public void AddAll(Triples edges)
    {
        for (int done = 0; done < edges.Count;)
        {
            done += (_open is { IsFull: false } ? _open : OpenBlock())
                .AddAll(edges.First[done..], edges.Second[done..], edges.Third[done..]);
        }
    }

    public void ReplaceIds(Func<long, long> replace)
    {
        foreach (EdgeBlock block in Blocks)
        {
            for (int end = 0; end < 2 * block.Count; end++)
            {
                block[end] = replace(block[end]);
            }
        }

        foreach (ref long id in Vertices.Span)
        {
            id = replace(id);
        }
    }

    public IdRange FindRange(ThreadTeam team)
    {
        var range = new IdRange();
        team.ForEach(Blocks.Count, (_, index) =>
        {
            (long least, long most) = Blocks[index].FindRange();
            range.Include(least, most);
        });
        range.Include(Vertices.Start, Vertices.Count, team);
        return range;
    }

    public IdSet CollectIds(ThreadTeam team)
    {
        IdRange range = FindRange(team);
        var ids = new IdSet(range.Least, range.Most, Vertices.Count + CountEdges(), team);
        team.ForEach(Blocks.Count, (thread, index) => Blocks[index].AddIdsTo(ids.For(thread)));
        ids.AddAll(Vertices.Start, Vertices.Count);
        ids.Seal();
        return ids;
    }

    public void Dispose()
    {
        Blocks.ForEach(block => block.Dispose());
        Vertices.Dispose();
    }

    private EdgeBlock OpenBlock()
    {
        cancellation.ThrowIfCancellationRequested();
        long most = _open == null ? FirstBlockEdges : MostBlockEdges;
        int edges = (int)Math.Clamp(Math.Max(ExpectedEdges, _room) / 4, FewestBlockEdges, most);
        Blocks.Add(_open = new EdgeBlock(edges, OwnedEnds));
        _room += edges;
        return _open;
    }
}
