using BspGraph.Cli.Cluster;
using BspGraph.Jobs;

namespace BspGraph.Cli;

/// <summary>Where a job runs. Null stands for a flag that was not given.</summary>
internal sealed record RunnerChoice(int? Threads, int? Workers, string? Master, string? TokenFile)
{
    /// <summary>A PEM file of the authorities to trust.</summary>
    public string? TlsAuthority { get; init; }

    /// <summary>Whether the job is only to be queued. See <see cref="TryDetach"/>.</summary>
    public bool Detach { get; init; }

    /// <summary>A job on the cluster to follow, in place of a new one.</summary>
    public string? Attach { get; init; }

    public bool IsEmbedded => Workers is null && Master is null;

    public IJobRunner CreateRunner(ProgramCatalog programs) =>
        IsEmbedded
            ? new EmbeddedRunner(new JobCatalog(programs), Threads ?? Environment.ProcessorCount)
            : CreateClusterRunner(programs);

    /// <summary>With <c>--detach</c>, queues the job and prints its id. The command is then done.</summary>
    public bool TryDetach(JobSpec job, ProgramCatalog programs)
    {
        if (Detach)
        {
            new RemoteRunner(this, programs).Detach(job, Interrupt.Token);
        }

        return Detach;
    }

    // A method of its own, so that an embedded run loads nothing of gRPC.
    private IJobRunner CreateClusterRunner(ProgramCatalog programs) =>
        Master is null ? new LocalRunner(Workers!.Value, Threads, programs) : new RemoteRunner(this, programs);
}
