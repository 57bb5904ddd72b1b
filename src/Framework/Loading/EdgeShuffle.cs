using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using BspGraph.Exchange;
using BspGraph.Storage;

namespace BspGraph.Loading;

/// <summary>
/// Sends each edge to the owners of its two ends, a few blocks a round, so that the edges are never held twice.
/// </summary>
internal static class EdgeShuffle
{
    private const int BlocksPerThreadAndRound = 2;

    // What a chunk holds.
    private const int NarrowPairs = 0;
    private const int Pairs = 1;
    private const int WeightedPairs = 2;
    private const int Vertices = 3;

    /// <summary>Uses up <paramref name="edges"/>, and returns this rank's. All ranks call this together.</summary>
    public static EdgeList Run(EdgeList edges, Placement placement, Peers peers)
    {
        using Owners owners = placement.Locate(() => edges.CollectIds(peers.Team), peers);
        EdgeList[] mine = EdgeList.ForThreads(peers.Team);
        int perRound = BlocksPerThreadAndRound * peers.Team.Size;
        long rounds = peers.Max((edges.Blocks.Count + perRound - 1) / perRound);
        for (int round = 0; round < rounds; round++)
        {
            int first = round * perRound;
            peers.Team.ForEach(Math.Min(perRound, edges.Blocks.Count - first), (thread, index) =>
            {
                using EdgeBlock block = edges.Blocks[first + index];
                Send(block, owners, peers.OutboxOf(thread));
            });
            Receive(peers.Exchange("edges"), mine);
        }

        Receive(
            peers.Shuffle(
                edges.Vertices.Count,
                (outbox, index) => outbox.About(Vertices).To(owners.Of(edges.Vertices[index])).Write(edges.Vertices[index])),
            mine);
        edges.Dispose();
        peers.ReleaseBatches();
        return EdgeList.Join(mine);
    }

    private static void Send(EdgeBlock block, Owners owners, Outbox outbox)
    {
        if (!block.IsWide && !block.HasWeights)
        {
            SendNarrow(MemoryMarshal.Cast<uint, ulong>(block.Ends), owners, outbox.About(NarrowPairs));
            return;
        }

        outbox.About(block.HasWeights ? WeightedPairs : Pairs);
        for (int edge = 0; edge < block.Count; edge++)
        {
            (long source, long target) = (block[2 * edge], block[(2 * edge) + 1]);
            (int one, int other) = (owners.Of(source), owners.Of(target));
            for (int copy = one == other ? 1 : 0; copy < 2; copy++)
            {
                Batch batch = outbox.To(copy == 0 ? one : other);
                batch.WritePacked(source, target);
                if (block.HasWeights)
                {
                    batch.Write(block.WeightOf(edge));
                }
            }
        }
    }

    private static void SendNarrow(ReadOnlySpan<ulong> pairs, Owners owners, Outbox outbox)
    {
        foreach (ulong pair in pairs)
        {
            (int one, int other) = (owners.Of((uint)pair), owners.Of((long)(pair >> 32)));
            outbox.To(one).Write(pair);

            // Taking a second copy back is cheaper than a branch that goes either way.
            Batch batch = outbox.To(other);
            batch.Write(pair);
            batch.Truncate(batch.Length - (sizeof(ulong) * Unsafe.BitCast<bool, byte>(one == other)));
        }
    }

    private static void Receive(Delivery delivery, EdgeList[] mine)
    {
        using (delivery)
        {
            delivery.Unpack((thread, chunk) => Receive(chunk, mine[thread]));
        }
    }

    private static void Receive(Chunk chunk, EdgeList mine)
    {
        if (chunk.Topic == NarrowPairs)
        {
            mine.AddPairs(chunk.Rest.As<uint>());
        }
        else if (chunk.Topic == Vertices)
        {
            mine.Vertices.AddRange(chunk.Rest.As<long>());
        }

        while (chunk.Topic is Pairs or WeightedPairs && chunk.HasMore)
        {
            mine.Add(chunk.ReadPacked(), chunk.ReadPacked(), chunk.Topic == Pairs ? 1 : chunk.Read<double>());
        }
    }
}
