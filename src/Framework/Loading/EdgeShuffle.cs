using System.Runtime.CompilerServices;
using BspGraph.Exchange;
using BspGraph.Memory;
using BspGraph.Partitioning;
using BspGraph.Storage;
using BspGraph.Threading;

namespace BspGraph.Loading;

/// <summary>
/// Sends each edge to the owners of its two ends, a few blocks a round, so that the edges are never held twice.
/// </summary>
internal sealed class EdgeShuffle(bool weighted, bool wide, Peers peers)
{
    private const int BlocksPerRound = 2;

    /// <summary>Uses up <paramref name="edges"/>, and returns this rank's. All ranks call this together.</summary>
    public static EdgeList Run(EdgeList edges, bool weighted, Placement placement, Peers peers, ThreadTeam team)
    {
        using IdSet known = edges.CollectIds(team);
        using NativeArray<int> owners = Locate(known, placement, peers);
        var shuffle = new EdgeShuffle(weighted, peers.Any(edges.Blocks.Exists(block => block.IsWide)), peers);
        var mine = new EdgeList();
        int rounds = peers.AllGather((edges.Blocks.Count + BlocksPerRound - 1) / BlocksPerRound).Max();
        for (int round = 0; round < rounds; round++)
        {
            foreach (EdgeBlock block in edges.Blocks.Skip(round * BlocksPerRound).Take(BlocksPerRound))
            {
                shuffle.Send(block, known, owners);
                block.Dispose();
            }

            peers.Exchange();
            Array.ForEach(peers.In, batch => shuffle.Receive(batch, mine));
        }

        foreach (long id in edges.Vertices.Span)
        {
            peers.Out[owners[known.PositionOf(id)]].Write(id);
        }

        edges.Dispose();
        peers.Exchange();
        foreach (Batch batch in peers.In)
        {
            while (batch.HasMore)
            {
                mine.Vertices.Add(batch.Read<long>());
            }
        }

        peers.ReleaseBatches();
        return mine;
    }

    private static NativeArray<int> Locate(IdSet known, Placement placement, Peers peers)
    {
        using NativeArray<long> ids = known.ToArray();
        return placement.Locate(ids.Span, peers);
    }

    private void Send(EdgeBlock block, IdSet known, NativeArray<int> owners)
    {
        // Owners are looked up in a loop of their own, which overlaps its cache misses.
        Span<int> ownerOfEnd = stackalloc int[512];
        int bytes = (wide ? 16 : 8) + (weighted ? 8 : 0);
        for (int first = 0; first < 2 * block.Count; first += ownerOfEnd.Length)
        {
            int count = Math.Min(ownerOfEnd.Length, (2 * block.Count) - first);
            for (int index = 0; index < count; index++)
            {
                ownerOfEnd[index] = owners[known.PositionOf(block[first + index])];
            }

            for (int index = 0; index < count; index += 2)
            {
                (long source, long target) = (block[first + index], block[first + index + 1]);
                (Batch one, Batch other) = (peers.Out[ownerOfEnd[index]], peers.Out[ownerOfEnd[index + 1]]);
                double weight = block.WeightOf((first + index) / 2);
                Write(one, source, target, weight);

                // Taking a second copy back is cheaper than a branch that goes either way.
                Write(other, source, target, weight);
                other.Truncate(other.Length - (bytes * Unsafe.BitCast<bool, byte>(one == other)));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Write(Batch batch, long source, long target, double weight)
    {
        if (wide)
        {
            batch.Write(source);
            batch.Write(target);
        }
        else
        {
            batch.Write((source << 32) | target);
        }

        if (weighted)
        {
            batch.Write(weight);
        }
    }

    private void Receive(Batch batch, EdgeList mine)
    {
        while (batch.HasMore)
        {
            long first = batch.Read<long>();
            (long source, long target) = wide ? (first, batch.Read<long>()) : (first >>> 32, (uint)first);
            mine.Add(source, target, weighted ? batch.Read<double>() : 1);
        }
    }
}
