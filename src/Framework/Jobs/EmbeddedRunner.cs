using BspGraph.Memory;

namespace BspGraph.Jobs;

/// <summary>Runs a job as one rank, on the calling thread and a team of compute threads.</summary>
internal sealed class EmbeddedRunner(IJobCatalog catalog, int threads) : IJobRunner
{
    public void Run(JobSpec job, IJobListener listener, CancellationToken cancellation)
    {
        using var memory = new MemoryOwner();
        JobRun.Execute(job, new RankSetup(catalog, listener, memory, threads) { Cancellation = cancellation });
    }
}
