using System.Runtime.ExceptionServices;
using BspGraph.Engine;
using BspGraph.Exchange;
using BspGraph.Memory;
using BspGraph.Results;
using BspGraph.Running;

namespace BspGraph.Jobs;

/// <summary>
/// Runs a job as several ranks in this process, down the same paths as a cluster. It serves tests and the test kit.
/// </summary>
internal sealed class InProcessRunner(IJobCatalog catalog, int ranks, int threads) : IJobRunner
{
    /// <summary>Changes each rank's setup, to add a probe, domains or a checkpoint folder.</summary>
    public Func<int, RankSetup, RankSetup> Configure { get; init; } = (_, setup) => setup;

    public EngineProbe? Probe { get; init; }

    public void Run(JobSpec job, IJobListener listener, CancellationToken cancellation)
    {
        using var abort = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        using var meeting = new System.Threading.Barrier(ranks);
        ITransport[] transports = MemoryTransport.Connect(ranks, abort.Token);
        object?[] offers = new object?[ranks];
        MemoryOwner[] memories = Array.ConvertAll(transports, _ => new MemoryOwner());
        Exception? first = null;
        Thread[] running = [.. transports.Select(transport => new Thread(() =>
        {
            try
            {
                var merging = new MergingListener(listener, transport.Rank, offers, meeting, abort.Token);
                var setup = new RankSetup(catalog, merging, memories[transport.Rank], threads)
                {
                    Transport = transport,
                    Probe = Probe,
                    Cancellation = abort.Token,
                };
                JobRun.Execute(job, Configure(transport.Rank, setup));
            }
            catch (Exception failure)
            {
                Interlocked.CompareExchange(ref first, failure, null);
                abort.Cancel();
            }
        }))];
        Array.ForEach(running, thread => thread.Start());
        Array.ForEach(running, thread => thread.Join());
        Array.ForEach(memories, memory => memory.Dispose());
        if (first != null)
        {
            ExceptionDispatchInfo.Throw(first);
        }
    }

    /// <summary>Rank 0 speaks for all. The others wait while it reads their rows.</summary>
    private sealed class MergingListener(
        IJobListener client, int rank, object?[] offers, System.Threading.Barrier meeting, CancellationToken cancellation)
            : IJobListener
    {
        public void Loaded(GraphFacts facts, double seconds) => Tell(rank == 0, () => client.Loaded(facts, seconds));

        public void GraphExported(ExportedGraph graph) => Meet(graph, all => client.GraphExported(new ExportedGraph(
            graph.Facts, Tables.Merge([.. all.Select(part => part.Vertices)]),
                Tables.Merge([.. all.Select(part => part.Edges)]))));

        public void PartitionExported(IEnumerable<Table> rows) => Meet(rows, all => client.PartitionExported(Tables.Merge(all)));

        public void Progress(int task, RunProgress progress, WorkerTimes times, long sentBytes) =>
            Tell(rank == 0, () => client.Progress(task, progress, times, sentBytes));

        public void CheckpointWritten(long superstep, long bytes, double seconds) =>
            Tell(rank == 0, () => client.CheckpointWritten(superstep, bytes, seconds));

        public void Trace(string line) => Tell(true, () => client.Trace(line));

        public void Warn(string message) => Tell(true, () => client.Warn(message));

        public void TaskFinished(int task, TaskReport report, IEnumerable<Table> rows) =>
            Meet(rows, all => client.TaskFinished(task, report, Tables.Merge(all)));

        private void Tell(bool speaks, Action tell)
        {
            if (speaks)
            {
                lock (offers)
                {
                    tell();
                }
            }
        }

        private void Meet<T>(T mine, Action<T[]> tell)
        {
            offers[rank] = mine;
            meeting.SignalAndWait(cancellation);
            try
            {
                Tell(rank == 0, () => tell([.. offers.Cast<T>()]));
            }
            finally
            {
                // Not to be cancelled: a rank that left early would free rows that are being read.
                meeting.SignalAndWait(CancellationToken.None);
            }
        }
    }
}
