using BspGraph.Engine;
using BspGraph.Threading;

namespace BspGraph.Jobs;

/// <summary>A finished task. Only rank 0 learns of the <paramref name="Workers"/>, whose traffic is a square matrix.</summary>
internal sealed record TaskReport(RunReport Run, IReadOnlyList<WorkerReport> Workers)
{
    /// <summary>The course of the run, thinned to a bounded number of points.</summary>
    public IReadOnlyList<RunProgress> History { get; init; } = [];

    /// <summary>How often a cluster had to resume the job.</summary>
    public int Recoveries { get; init; }
}

/// <summary>One rank's part in a task.</summary>
internal sealed record WorkerReport
{
    public long Vertices { get; init; }

    /// <summary>The sum of its vertices' degrees.</summary>
    public long Edges { get; init; }

    public long Mirrors { get; init; }

    public int Threads { get; init; }

    /// <summary>The peak resident memory of its process.</summary>
    public long PeakBytes { get; init; }

    public required WorkerTimes Times { get; init; }

    /// <summary>Its work in loading the job's graph.</summary>
    public WorkSplit LoadWork { get; init; }

    /// <summary>Its work in the run, from the loaded graph to the final values.</summary>
    public WorkSplit RunWork { get; init; }

    /// <summary>By receiving rank. Loading and results are not counted.</summary>
    public required IReadOnlyList<long> SentBytes { get; init; }

    public required IReadOnlyList<long> SentBatches { get; init; }

    /// <summary>Bytes that went up to the master or came down from it, under the <c>master</c> scheme.</summary>
    public long MasterBytes { get; init; }
}
