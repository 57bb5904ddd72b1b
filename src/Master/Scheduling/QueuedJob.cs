using BspGraph.Master.Jobs;
using BspGraph.Master.Membership;

namespace BspGraph.Master.Scheduling;

/// <summary>What the scheduler knows of a job that has not ended. None of it needs to outlive the master.</summary>
internal sealed class QueuedJob(Job job)
{
    public Job Job => job;

    public Attempt? Attempt { get; set; }

    public string WaitingFor { get; set; } = "";

    /// <summary>When it was last interrupted, as <see cref="Environment.TickCount64"/>.</summary>
    public long InterruptedAt { get; set; } = Environment.TickCount64;

    /// <summary>How often each worker was the far end of a broken link.</summary>
    public Dictionary<WorkerSession, int> Unreachable { get; } = [];
}
