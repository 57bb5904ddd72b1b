using BspGraph.Checkpoints;
using BspGraph.Engine;
using BspGraph.Exchange;
using BspGraph.Loading;
using BspGraph.Storage;
using BspGraph.Threading;

namespace BspGraph.Jobs;

/// <summary>One rank's run of one task, with the listener told of it.</summary>
internal static class TaskRun
{
    public static TaskReport Execute(JobSpec job, int index, TaskSpec task, LoadedGraph graph, RankSetup setup, ThreadTeam team)
    {
        VertexProgram program = setup.Catalog.CreateProgram(task);
        var peers = new Peers(setup.Transport, job.Settings.Scheme, setup.Cancellation);
        var context = new RunContext(graph, peers, team, task.Seed)
        {
            Settings = job.Settings,
            Probe = job.Settings.TraceVertex is { } id ? VertexTrace.Start(id, graph, peers, setup.Listener) : setup.Probe,
            Checkpointer = setup.CheckpointFolder == null || job.Settings.CheckpointEvery == 0 ? null : new Checkpointer(
                setup.CheckpointFolder, index, job.Settings.CheckpointEvery,
                new RunIdentity(task.Program, setup.Catalog.CodeOf(task), task.Seed, task.Options, graph.Partition, peers.Size),
                peers, setup.Listener.Warn, setup.Listener.CheckpointWritten),
            Cancellation = setup.Cancellation,
        };
        History? history = task.WantsHistory ? new History() : null;
        context.Progress = progress =>
        {
            history?.Add(progress);
            setup.Listener.Progress(index, progress, context.Times, peers.Meter?.SentBytes.Sum() ?? 0);
        };

        using IProgramRun run = program.CreateRun(context);
        RunReport outcome = run.Execute();
        WorkerReport[] workers = ReportWorkers(graph.Partition, context, JobRun.DirectPeers(setup));
        var report = new TaskReport(outcome, workers) { History = history?.Points ?? [] };
        peers.ReleaseBatches();
        setup.Listener.TaskFinished(index, report, task.WantsRows ? run.Rows.Read() : []);
        context.Checkpointer?.DeleteAll(JobRun.DirectPeers(setup));
        return report;
    }

    private static WorkerReport[] ReportWorkers(Partition partition, RunContext context, Peers peers)
    {
        MeteredTransport? meter = context.Peers.Meter;
        WorkerTimes times = context.Times;
        foreach (Batch batch in peers.Out)
        {
            batch.WriteSpan<long>([
                partition.Slots.OwnCount,
                partition.Out.ArcCount + (partition.Directed ? partition.In.ArcCount : partition.Degrees.Loops),
                partition.Slots.MirrorCount,
                context.Team.Size,
                PeakMemory.Read(),
                meter?.MasterBytes ?? 0]);
            batch.Write(times);
            batch.WriteSpan<long>(meter?.SentBytes ?? [0]);
            batch.WriteSpan<long>(meter?.SentBatches ?? [0]);
        }

        peers.Exchange();
        return Array.ConvertAll(peers.In, batch =>
        {
            ReadOnlySpan<long> counts = batch.ReadSpan<long>();
            return new WorkerReport
            {
                Vertices = counts[0],
                Edges = counts[1],
                Mirrors = counts[2],
                Threads = (int)counts[3],
                PeakBytes = counts[4],
                MasterBytes = counts[5],
                Times = batch.Read<WorkerTimes>(),
                SentBytes = batch.ReadSpan<long>().ToArray(),
                SentBatches = batch.ReadSpan<long>().ToArray(),
            };
        });
    }

    /// <summary>Keeps every n-th superstep, and doubles n whenever there are too many.</summary>
    private sealed class History
    {
        private const int MostPoints = 2048;
        private long _stride = 1;

        public List<RunProgress> Points { get; } = [];

        public void Add(RunProgress progress)
        {
            if (Points.Count == MostPoints)
            {
                _stride *= 2;
                Points.RemoveAll(point => point.Superstep % _stride != 0);
            }

            if (progress.Superstep % _stride == 0)
            {
                Points.Add(progress);
            }
        }
    }
}
