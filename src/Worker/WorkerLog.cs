using Microsoft.Extensions.Logging;

namespace BspGraph.Worker;

/// <summary>All that a worker logs. Operators filter by the event ids and the field names, so both stay as they are.</summary>
internal static partial class WorkerLog
{
    [LoggerMessage(200, LogLevel.Information, "Worker {Worker} listens on {Address}, HTTP on {HttpAddress}")]
    public static partial void Listening(this ILogger log, string worker, Uri address, string httpAddress);

    [LoggerMessage(210, LogLevel.Information, "Joined the master at {Master}")]
    public static partial void Joined(this ILogger log, Uri master);

    [LoggerMessage(211, LogLevel.Warning, "Not joined to the master at {Master}, and trying again: {Reason}")]
    public static partial void MasterAway(this ILogger log, Uri master, string reason);

    [LoggerMessage(212, LogLevel.Information, "Draining: a running job has {Seconds} s to finish")]
    public static partial void Draining(this ILogger log, double seconds);

    [LoggerMessage(220, LogLevel.Information, "Job {Job} starts epoch {Epoch} with {Ranks} of its ranks here")]
    public static partial void AttemptStarted(this ILogger log, string job, int epoch, int ranks);

    [LoggerMessage(221, LogLevel.Warning, "Job {Job} failed in epoch {Epoch}: {Reason}")]
    public static partial void AttemptFailed(this ILogger log, string job, int epoch, string reason, Exception? fault);

    [LoggerMessage(222, LogLevel.Information, "Job {Job} has left epoch {Epoch}")]
    public static partial void AttemptStopped(this ILogger log, string job, int epoch);
}
