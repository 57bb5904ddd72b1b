using BspGraph.Protocol.V1;
using Microsoft.Extensions.Logging;

namespace BspGraph.Master;

/// <summary>All that the master logs. Operators filter by the event ids and the field names, so both stay as they are.</summary>
internal static partial class MasterLog
{
    [LoggerMessage(100, LogLevel.Information, "Master listens on {Address}, HTTP on {HttpAddress}, state in {StateFolder}")]
    public static partial void Listening(this ILogger log, Uri address, string httpAddress, string stateFolder);

    [LoggerMessage(110, LogLevel.Information, "Worker {Worker} joined from {Address} with {Threads} threads")]
    public static partial void WorkerJoined(this ILogger log, string worker, string address, int threads);

    [LoggerMessage(111, LogLevel.Warning, "Worker {Worker} is gone: {Reason}")]
    public static partial void WorkerLeft(this ILogger log, string worker, string reason);

    [LoggerMessage(112, LogLevel.Information, "Worker {Worker} is draining")]
    public static partial void WorkerDraining(this ILogger log, string worker);

    [LoggerMessage(113, LogLevel.Warning, "Worker {Worker} on {Host} listens on loopback, out of other machines' reach")]
    public static partial void WorkerOnLoopback(this ILogger log, string worker, string host);

    [LoggerMessage(120, LogLevel.Information, "Job {Job} is queued")]
    public static partial void JobQueued(this ILogger log, string job);

    [LoggerMessage(121, LogLevel.Information, "Job {Job} starts epoch {Epoch} with {Ranks} ranks on {Workers} workers")]
    public static partial void JobPlaced(this ILogger log, string job, int epoch, int ranks, int workers);

    [LoggerMessage(122, LogLevel.Warning, "Job {Job} is interrupted in epoch {Epoch}: {Reason}")]
    public static partial void JobInterrupted(this ILogger log, string job, int epoch, string reason);

    [LoggerMessage(123, LogLevel.Information, "Job {Job} ended as {State} {Reason}")]
    public static partial void JobEnded(this ILogger log, string job, JobState state, string reason);

    [LoggerMessage(130, LogLevel.Error, "The journal of job {Job} cannot be written, and is kept in memory: {Reason}")]
    public static partial void JournalFailed(this ILogger log, string job, string reason);

    [LoggerMessage(131, LogLevel.Error, "The job in {Folder} cannot be read, and is left alone: {Reason}")]
    public static partial void JobUnreadable(this ILogger log, string folder, string reason);
}
