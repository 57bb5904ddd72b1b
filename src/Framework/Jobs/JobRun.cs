using System.Diagnostics;
using System.Globalization;
using BspGraph.Engine;
using BspGraph.Exchange;
using BspGraph.Loading;
using BspGraph.Partitioning;
using BspGraph.Threading;

namespace BspGraph.Jobs;

/// <summary>One rank's whole part in a job: load, export what was asked for, run the tasks.</summary>
internal static class JobRun
{
    public static void Execute(JobSpec job, RankSetup setup)
    {
        long start = Stopwatch.GetTimestamp();
        Partitioners.Check(job.Partitioner);
        using var team = new ThreadTeam(setup.Threads);
        using LoadedGraph graph = Load(job, setup, team);
        setup.Listener.Loaded(graph.Facts, Stopwatch.GetElapsedTime(start).TotalSeconds);
        if (job.ExportGraph || job.ExportPartition)
        {
            GraphExport.Run(job, graph, DirectPeers(setup), team, setup.Listener);
        }

        List<TaskReport> reports = [.. setup.FinishedTasks];
        while (reports.Count < job.Tasks.Count)
        {
            if (reports.Count > setup.FinishedTasks.Count)
            {
                PeakMemory.Reset();
            }

            reports.Add(TaskRun.Execute(job, reports.Count, FollowLinks(job.Tasks[reports.Count], reports), graph, setup, team));
        }
    }

    /// <summary>For what is no superstep, and so follows no scheme and is not counted.</summary>
    public static Peers DirectPeers(RankSetup setup) => new(setup.Transport, "direct", setup.Cancellation);

    private static LoadedGraph Load(JobSpec job, RankSetup setup, ThreadTeam team)
    {
        using Activity? activity = RunContext.Activities.StartActivity("load");
        Peers peers = DirectPeers(setup);
        GivenPartition.CheckParts(job.Partition, peers.Size);
        GraphSource? source = null;
        peers.AgreeOnInput(() => source = setup.Catalog.OpenGraph(job.Graph));
        LoadedGraph graph =
            GraphLoader.Load(source!, job.Graph.Load, Repartitioning.FirstPartitioner(job), peers, team, setup.Cancellation);
        return Repartitioning.Apply(graph, job, setup, peers, team);
    }

    private static TaskSpec FollowLinks(TaskSpec task, List<TaskReport> earlier)
    {
        if (task.Links.Count == 0)
        {
            return task;
        }

        var options = new Dictionary<string, string>(task.Options);
        foreach (FigureLink link in task.Links)
        {
            options[link.Option] = link.Task < earlier.Count
                && earlier[link.Task].Run.Figures.TryGetValue(link.Figure, out double figure)
                ? figure.ToString(CultureInfo.InvariantCulture)
                : throw new InputException(
                    $"{task.Program} needs --{link.Option}, and no earlier run gave the figure '{link.Figure}'.");
        }

        return task with { Options = options };
    }
}
