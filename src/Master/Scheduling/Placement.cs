using BspGraph.Master.Membership;
using BspGraph.Protocol.Files;

namespace BspGraph.Master.Scheduling;

/// <summary>Each rank's worker, or else what the job waits for.</summary>
/// <param name="Hosts">Null if the job must wait.</param>
/// <param name="WaitingFor">Completes "waiting for ...".</param>
/// <param name="HoldsQueue">Whether later jobs must leave the idle workers to this one.</param>
internal sealed record Placement(WorkerSession[]? Hosts, string WaitingFor = "", bool HoldsQueue = false)
{
    // Workers tend to arrive together, and a job that takes all of them should not start on the first.
    private const int SettleMilliseconds = 1000;
    private const int FirstPauseMilliseconds = 100;
    private const int LongestPauseMilliseconds = 10_000;

    public static Placement For(QueuedJob queued, IReadOnlyList<WorkerSession> members, TimeSpan replacementWait, long now)
    {
        var job = queued.Job;
        List<WorkerSession> workers = [.. members.Where(worker => !worker.Draining)];

        // A worker that the master hears but its peers cannot reach would use up all retries.
        if (workers.FindAll(worker => queued.Unreachable.GetValueOrDefault(worker) < 2) is { Count: > 0 } reachable)
        {
            workers = reachable;
        }

        int ranks = job.Ranks > 0 ? job.Ranks : job.Header.Workers > 0 ? job.Header.Workers : Math.Max(1, workers.Count);
        if (workers.Count == 0 || (job.Ranks == 0 && workers.Count < ranks))
        {
            return new(null, ranks == 1 ? "a worker to join" : $"{ranks} workers, of which the cluster has {workers.Count}");
        }

        if (job.Ranks == 0 && job.Header.Workers == 0 && now - workers.Max(worker => worker.JoinedAt) < SettleMilliseconds)
        {
            return new(null, "workers to finish joining", HoldsQueue: true);
        }

        long waited = now - queued.InterruptedAt;
        if (job.Failures > 1
            && waited < Math.Min(LongestPauseMilliseconds, FirstPauseMilliseconds * Math.Pow(2, job.Failures - 1)))
        {
            return new(null, "its next try", HoldsQueue: true);
        }

        if (workers.Count < ranks && waited < replacementWait.TotalMilliseconds)
        {
            return new(null, "a worker to replace the lost one", HoldsQueue: true);
        }

        // Neighbouring ranks exchange the most, so they go to the same rack, node or worker.
        int count = Math.Min(ranks, workers.Count);
        WorkerSession[] idle = [.. workers.Where(worker => worker.Attempt is null)
            .OrderByDescending(worker => worker.Hello.MemoryBytes).Take(count)
            .OrderBy(worker => worker.Hello.Domain, StringComparer.Ordinal)
            .ThenBy(worker => worker.Name, StringComparer.Ordinal)];
        if (idle.Length < count)
        {
            return new(null, "workers that are busy", HoldsQueue: true);
        }

        WorkerSession[] hosts = [.. Enumerable.Range(0, ranks).Select(rank => idle[rank * count / ranks])];
        return Shortfall(hosts, job.BytesPerRank) is { } shortfall ? new(null, $"more workers: {shortfall}") : new(hosts);
    }

    /// <summary>Why the ranks do not fit on their workers, or null if they do.</summary>
    public static string? Shortfall(WorkerSession[] hosts, long bytesPerRank) => hosts
        .CountBy(host => host)
        .Where(host => host.Value * bytesPerRank > host.Key.Hello.MemoryBytes)
        .Select(host =>
            $"it needs an estimated {ByteSize.Format(hosts.Length * bytesPerRank)}, " +
            $"of which {ByteSize.Format(host.Value * bytesPerRank)} on worker {host.Key.Name}, " +
            $"which has {ByteSize.Format(host.Key.Hello.MemoryBytes)}")
        .FirstOrDefault();
}
