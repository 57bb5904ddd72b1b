namespace BspGraph.Jobs;

/// <summary>A finished task. Every rank ends with the same report.</summary>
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

    /// <summary>By receiving rank. Loading and results are not counted.</summary>
    public required IReadOnlyList<long> SentBytes { get; init; }

    public required IReadOnlyList<long> SentBatches { get; init; }

    /// <summary>Bytes that went up to the master or came down from it, under the <c>master</c> scheme.</summary>
    public long MasterBytes { get; init; }
}

/// <summary>A rank's seconds in its vertices, in packing and unpacking batches, and in waiting for its peers' batches.</summary>
internal readonly record struct WorkerTimes(double Compute, double Exchange, double Wait);
