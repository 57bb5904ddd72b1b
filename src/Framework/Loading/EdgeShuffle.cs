using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using BspGraph.Exchange;
using BspGraph.Memory;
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
                Send(block, owners, peers.OutboxOf(thread), peers.Size);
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

    private static void Send(EdgeBlock block, Owners owners, Outbox outbox, int ranks)
    {
        if (!block.IsWide && !block.HasWeights)
        {
            SendNarrow(block.Ends, owners, outbox.About(NarrowPairs), ranks);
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

    /// <summary>The pairs wait in a short queue for each rank, and go to the outbox a queue at a time.</summary>
    [SkipLocalsInit]
    private static void SendNarrow(ReadOnlySpan<uint> ends, Owners owners, Outbox outbox, int ranks)
    {
        const int Run = 64;
        using var queues = new NativeArray<ulong>(2 * Run * ranks);
        using var lengths = new NativeArray<int>(ranks);
        (Cursor<ulong> queued, Cursor<int> length) = (queues.Start, lengths.Start);
        Span<int> ownerOfEnd = stackalloc int[2 * Run];
        for (; !ends.IsEmpty; ends = ends[Math.Min(2 * Run, ends.Length)..])
        {
            ReadOnlySpan<uint> run = ends[..Math.Min(2 * Run, ends.Length)];
            owners.Of(run, ownerOfEnd);
            ReadOnlySpan<ulong> pairs = MemoryMarshal.Cast<uint, ulong>(run);
            for (int edge = 0; edge < pairs.Length; edge++)
            {
                // Writing a second copy that does not count is cheaper than a branch that goes either way.
                (int one, int other) = (ownerOfEnd[2 * edge], ownerOfEnd[(2 * edge) + 1]);
                queued[(2 * Run * other) + length[other]] = pairs[edge];
                length[other] += Unsafe.BitCast<bool, byte>(one != other);
                queued[(2 * Run * one) + length[one]++] = pairs[edge];
            }

            for (int rank = 0, fewest = ends.Length > 2 * Run ? Run : 1; rank < ranks; rank++)
            {
                if (length[rank] >= fewest)
                {
                    ReadOnlySpan<byte> bytes = MemoryMarshal.AsBytes(queued.SpanOf(2 * Run * rank, length[rank]));
                    bytes.CopyTo(outbox.To(rank).Append(bytes.Length));
                    length[rank] = 0;
                }
            }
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
