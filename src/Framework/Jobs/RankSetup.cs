using BspGraph.Exchange;
using BspGraph.Memory;
using BspGraph.Running;

namespace BspGraph.Jobs;

/// <summary>
/// What a host gives one rank of a job. It disposes <paramref name="Memory"/> once the rank and its transport are still.
/// </summary>
internal sealed record RankSetup(IJobCatalog Catalog, IJobListener Listener, MemoryOwner Memory, int Threads)
{
    /// <summary>Null when this is the only rank.</summary>
    public ITransport? Transport { get; init; }

    /// <summary>Each rank's <c>zone/rack/node</c> path, where known.</summary>
    public IReadOnlyList<string> Domains { get; init; } = [];

    /// <summary>
    /// This job's own folder on storage that all workers share; null for no checkpoints. A job resumes from the newest checkpoint
    /// there that is whole for every rank, so it must restart with the same number of ranks.
    /// </summary>
    public string? CheckpointFolder { get; init; }

    /// <summary>The reports of the leading tasks that an earlier attempt finished. They are not run again.</summary>
    public IReadOnlyList<TaskReport> FinishedTasks { get; init; } = [];

    public EngineProbe? Probe { get; init; }

    public CancellationToken Cancellation { get; init; }
}
