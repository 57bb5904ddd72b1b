using BspGraph.Jobs;

namespace BspGraph.Cli;

/// <summary>All that is known of one finished task.</summary>
internal sealed record RunSummary(
    TaskSpec Task, GraphFacts Facts, TaskReport Report, double LoadSeconds, double WriteSeconds, double TotalSeconds)
{
    /// <summary>The most threads that any worker had.</summary>
    public int Threads => (int)Fold(static (most, worker) => Math.Max(most, worker.Threads));

    /// <summary>The most memory that any worker took.</summary>
    public long PeakBytes => Fold(static (most, worker) => Math.Max(most, worker.PeakBytes));

    /// <summary>What the supersteps sent between processes.</summary>
    public long NetworkBytes => Fold(static (sum, worker) =>
    {
        for (int peer = 0; peer < worker.SentBytes.Count; peer++)
        {
            sum += worker.SentBytes[peer];
        }

        return sum + worker.MasterBytes;
    });

    private long Fold(Func<long, WorkerReport, long> step)
    {
        long value = 0;
        foreach (WorkerReport worker in Report.Workers)
        {
            value = step(value, worker);
        }

        return value;
    }
}
