using System.Runtime.InteropServices;
using BspGraph.Exchange;
using BspGraph.Tests;

namespace BspGraph.Framework.Tests;

public sealed class SameBytesTests
{
    // On each of two ranks, the giant group then has enough arcs for the threads to share it.
    private const int Vertices = 24_000;

    private int _earlyBatches;

    [Theory]
    [InlineData(1, 16, IdKind.Dense, false)]
    [InlineData(1, 16, IdKind.Scattered, true)]
    [InlineData(1, 16, IdKind.Text, false)]
    [InlineData(2, 4, IdKind.Scattered, false)]
    [InlineData(9, 2, IdKind.Dense, true)]
    [InlineData(9, 2, IdKind.Scattered, false)]
    [InlineData(9, 2, IdKind.Text, false)]
    [InlineData(128, 1, IdKind.Scattered, true)]
    [InlineData(128, 1, IdKind.Text, false)]
    public void EveryChannelWithMutationAndContraction_GivesOneThreadsBytes(int ranks, int threads, IdKind ids, bool directed)
    {
        var graph = new HubGraph(Vertices, ids, directed);
        Outcome expected = Runs.Run(graph, () => new Script(UseEverything));

        Outcome actual = Runs.Run(
            graph, () => new Script(UseEverything), new Layout(ranks, threads),
            adjustRank: (_, setup) => setup with { Transport = new EarlyBatchCounter(setup.Transport!, this) });

        Runs.AssertSame(expected, actual);
        Assert.InRange(expected.Rows.Count, Vertices / 2, Vertices - 1);
        Assert.True(_earlyBatches > 0 || ranks is 1 or 128, "No batch left early: the graph has become too small for this test.");
    }

    private void UseEverything(Script program, VertexProgram<long, long>.Master master)
    {
        // Loading's batches do not count.
        Volatile.Write(ref _earlyBatches, 0);
        long hub = master.LeastId;
        void Chat(VertexProgram<long, long>.Vertex vertex) => Chatter.Step(program, vertex, hub);

        master.RunOnAll(Chat);
        master.RunOnAll(vertex =>
        {
            Chat(vertex);
            if (vertex.Id != hub && vertex.Value % 20 == 0)
            {
                vertex.RemoveVertex(vertex.Id);
            }
            else if (vertex.Degree > 2 && vertex.Value % 5 == 1)
            {
                vertex.RemoveEdge(vertex.Id, vertex.Edges[1].Neighbor);
                vertex.AddEdge(vertex.Edges[1].Neighbor, vertex.Edges[2].Neighbor, 0.3);
            }
        });
        master.RunOnAll(Chat);
        master.Report("squares", master.SumOfSquares(program.Keyed));
        master.Contract(program.Labels, (left, right) => left + right);
        master.Report("edges", master.EdgeCount);
        master.RunOnAll(Chat);
        master.RunOnAll(Chat);
        master.Expand((own, above) => own ^ above);
    }

    /// <summary>Under the direct scheme, a batch that leaves early ends with −1.</summary>
    private sealed class EarlyBatchCounter(ITransport inner, SameBytesTests test) : ITransport
    {
        public int Rank => inner.Rank;

        public int Size => inner.Size;

        public Task SendAsync(int peer, Batch batch)
        {
            if (MemoryMarshal.Read<long>(batch.Slice(batch.Length - sizeof(long), sizeof(long))) == -1)
            {
                Interlocked.Increment(ref test._earlyBatches);
            }

            return inner.SendAsync(peer, batch);
        }

        public Task ReceiveAsync(int peer, Batch into) => inner.ReceiveAsync(peer, into);

        public Task GatherAtMasterAsync(Batch mine, Batch[] all) => inner.GatherAtMasterAsync(mine, all);
    }
}
