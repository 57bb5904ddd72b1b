using BspGraph.Jobs;
using BspGraph.Programs;
using BspGraph.Tests;

namespace BspGraph.Framework.Tests;

public sealed class BarrierTests
{
    [Fact]
    public void BfsAlongAPathOn32Ranks_SendsAtMost400BatchesPerSuperstep()
    {
        GraphSource path = Runs.Parse(string.Join(',', Enumerable.Range(0, 128).Select(id => $"{id} {id + 1}")));

        TaskReport run = Runs.Run(path, () => new Bfs(new() { Source = "0" }), new Layout(32)).Report;

        Assert.InRange(run.Run.Supersteps, 128, 140);
        Assert.InRange(run.Workers.Sum(worker => worker.SentBatches.Sum()) / (double)run.Run.Supersteps, 32, 400);
    }

    [Theory]
    [InlineData(2, false, 1)]
    [InlineData(3, false, 1)]
    [InlineData(4, false, 1)]
    [InlineData(2, true, 1)]
    [InlineData(3, true, 2)]
    [InlineData(4, true, 2)]
    public void SuperstepOnFewRanks_TakesOneBatchPerPeerAndOneForTotals(int ranks, bool changesSums, int batches)
    {
        // The difference between two runs leaves out what starts and ends a run.
        IReadOnlyList<WorkerReport> shorter = Run(supersteps: 3), longer = Run(supersteps: 13);

        Assert.All(longer, (worker, rank) => Assert.All(worker.SentBatches, (sent, peer) =>
            Assert.Equal(peer == rank ? 0 : 10 * batches, sent - shorter[rank].SentBatches[peer])));

        IReadOnlyList<WorkerReport> Run(int supersteps) => Runs.Run(
            new HubGraph(200, IdKind.Dense),
            () => new Script((program, master) =>
            {
                master.RunOnAll(vertex => program.Labels.Publish(vertex, vertex.Id % 9));
                while (master.Supersteps < supersteps)
                {
                    master.RunOnAll(vertex =>
                    {
                        vertex.SendToNeighbors(1);
                        program.Published.Publish(vertex, vertex.Superstep);
                        program.Counter.Add(vertex);
                        if (changesSums)
                        {
                            program.Keyed.Add(vertex, program.Labels.Of(vertex), 1);
                        }
                    });
                }
            }),
            new Layout(ranks, 2, "hash")).Report.Workers;
    }
}
