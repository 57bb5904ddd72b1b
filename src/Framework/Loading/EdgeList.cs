using System.Runtime.CompilerServices;
using BspGraph.Memory;
using BspGraph.Storage;
using BspGraph.Threading;

namespace BspGraph.Loading;

/// <summary>Edges and vertices by id, in no order, in blocks that can be freed one by one as they are used up.</summary>
internal sealed class EdgeList(CancellationToken cancellation = default) : IDisposable
{
    private const int FirstBlockEdges = 1 << 13;
    private const int BlockEdges = 1 << 18;

    private EdgeBlock? _open;

    public List<EdgeBlock> Blocks { get; } = [];

    /// <summary>Vertices that exist whether or not an edge names them.</summary>
    public NativeList<long> Vertices { get; } = new();

    public long CountEdges()
    {
        long count = 0;
        Blocks.ForEach(block => count += block.Count);
        return count;
    }

    /// <summary>The edges of a partition, each on one rank only, and its vertices; a filter gets slots.</summary>
    public static EdgeList Of(Partition partition, Func<int, bool>? keepsVertex = null, Func<int, int, bool>? keepsEdge = null)
    {
        var edges = new EdgeList();
        for (int vertex = 0; vertex < partition.Slots.OwnCount; vertex++)
        {
            if (keepsVertex?.Invoke(vertex) == false)
            {
                continue;
            }

            long id = partition.Slots.IdOf(vertex);
            edges.Vertices.Add(id);
            Span<int> targets = partition.Out.TargetsOf(vertex);
            Span<double> weights = partition.Out.WeightsOf(vertex);
            for (int arc = 0; arc < targets.Length; arc++)
            {
                long target = partition.Slots.IdOf(targets[arc]);
                if ((partition.Directed || id <= target) && keepsEdge?.Invoke(vertex, targets[arc]) != false)
                {
                    edges.Add(id, target, weights.IsEmpty ? 1 : weights[arc]);
                }
            }
        }

        return edges;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(long source, long target, double weight) =>
        (_open is { IsFull: false } ? _open : OpenBlock()).Add(source, target, weight);

    /// <summary>Takes over the contents of <paramref name="other"/>.</summary>
    public void Absorb(EdgeList other)
    {
        Blocks.AddRange(other.Blocks);
        Vertices.AddRange(other.Vertices.Span);
        other.Blocks.Clear();
        other.Dispose();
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

    public IdSet CollectIds(ThreadTeam team)
    {
        var ranges = new (long Least, long Most)[Blocks.Count];
        team.ForEach(Blocks.Count, (_, index) => ranges[index] = Blocks[index].FindRange());
        (long least, long most, long mentions) = (long.MaxValue, long.MinValue, Vertices.Count);
        for (int index = 0; index < ranges.Length; index++)
        {
            (least, most) = (Math.Min(least, ranges[index].Least), Math.Max(most, ranges[index].Most));
            mentions += Blocks[index].Count;
        }

        foreach (long id in Vertices.Span)
        {
            (least, most) = (Math.Min(least, id), Math.Max(most, id));
        }

        var ids = new IdSet(least, most, mentions);
        var shares = new IdSet[Math.Min(Math.Min(team.Size, Blocks.Count), ids.AffordableCopies)];
        team.ForEach(shares.Length, (_, share) =>
        {
            shares[share] = share == 0 ? ids : ids.NewAlike();
            for (int index = share; index < Blocks.Count; index += shares.Length)
            {
                Blocks[index].AddIdsTo(shares[share]);
            }
        });
        for (int share = 1; share < shares.Length; shares[share++].Dispose())
        {
            ids.AddAll(shares[share]);
        }

        foreach (long id in Vertices.Span)
        {
            ids.Add(id);
        }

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
        Blocks.Add(_open = new EdgeBlock(_open == null ? FirstBlockEdges : BlockEdges));
        return _open;
    }
}
