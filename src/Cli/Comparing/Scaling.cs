using BspGraph.Jobs;

namespace BspGraph.Cli.Comparing;

/// <summary>The same job on several numbers of workers.</summary>
internal sealed class Scaling(ComparisonPlan plan)
{
    private readonly SortedDictionary<int, IReadOnlyList<TaskReport>> _reports = [];

    /// <summary>Rising; empty unless there are several.</summary>
    public IReadOnlyList<int> WorkerCounts => _reports.Count > 1 ? [.. _reports.Keys] : [];

    /// <summary>A job counts under the workers that it really had: a cluster may give more than were waited for.</summary>
    public void Add(IReadOnlyList<TaskReport> reports) => _reports[reports[0].Workers.Count] = reports;

    /// <summary>Runs the job for its times alone.</summary>
    public void Time(JobSpec job, IJobRunner runner)
    {
        TaskSpec[] tasks = [.. job.Tasks.Select(task => task with { WantsRows = false, WantsHistory = false })];
        job = job with { ExportGraph = false, Tasks = tasks };
        using var listener = new ComparisonListener(job, truth: null, saved: null);
        runner.Run(job, listener, Interrupt.Token);
        Add(listener.Reports);
    }

    public IReadOnlyList<ScalingPoint> Of(string program)
    {
        double Seconds(int workers) =>
            Spread.Of(plan.TasksOf(program).Select(task => (double?)_reports[workers][task].Run.ComputeSeconds))!.Value.Median;
        return
        [
            .. from workers in WorkerCounts
               let speedUp = Seconds(WorkerCounts[0]) / Seconds(workers)
               select new ScalingPoint(workers, Seconds(workers), speedUp, speedUp * WorkerCounts[0] / workers),
        ];
    }
}
