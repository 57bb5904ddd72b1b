using System.Diagnostics.Metrics;
using BspGraph.Master.Jobs;
using BspGraph.Protocol.Telemetry;
using BspGraph.Protocol.V1;
using Microsoft.AspNetCore.Routing;

namespace BspGraph.Master.Telemetry;

/// <summary>The master's metrics and traces, which follow from its jobs' events. Dashboards rely on the names.</summary>
internal sealed class MasterTelemetry : IDisposable
{
    private static readonly JobState[] _openStates = [JobState.Queued, JobState.Running, JobState.Recovering];
    private static readonly JobState[] _endStates = [JobState.Done, JobState.Failed, JobState.Cancelled];
    private static readonly string[] _workerStates = ["idle", "busy", "draining"];

    private readonly Meter _meter = new(TelemetrySettings.Scope);
    private readonly Dictionary<Job, JobTrace> _traces = [];
    private readonly TelemetryExport _export;
    private readonly Counter<long> _ended;
    private readonly Counter<long> _recoveries;

    public MasterTelemetry(TelemetrySettings settings)
    {
        _export = new TelemetryExport(settings, "bspgraph-master", Environment.MachineName);
        _ended = _meter.CreateCounter<long>("bspgraph.jobs.ended", "{job}", "Jobs that have ended, by how.");
        _recoveries = _meter.CreateCounter<long>(
            "bspgraph.recoveries", "{recovery}", "Times that a job was interrupted and queued to resume.");

        // A series that starts at its first event would hide that event from every rate.
        _recoveries.Add(0);
        Array.ForEach(_endStates, state => _ended.Add(0, State(NameOf(state))));
    }

    public static string NameOf(JobState state) => state.ToString().ToLowerInvariant();

    public static string StateOf(WorkerStatus worker) => worker.Draining ? "draining" : worker.Job.Length > 0 ? "busy" : "idle";

    public void Expose(IEndpointRouteBuilder routes, Func<ClusterStatus> snapshot)
    {
        _export.Serve(routes);
        _meter.CreateObservableGauge(
            "bspgraph.jobs",
            () => CountStates(_openStates.Select(NameOf), snapshot().Jobs.Select(job => NameOf(job.State))),
            "{job}",
            "Jobs that have not ended, by state.");
        _meter.CreateObservableGauge(
            "bspgraph.workers",
            () => CountStates(_workerStates, snapshot().Workers.Select(StateOf)),
            "{worker}",
            "Members, by state.");
    }

    /// <summary>Call it under the lock that guards the job.</summary>
    public void Follow(Job job)
    {
        var trace = _traces[job] = new JobTrace(job);
        job.TraceParent = trace.Parent;
        job.Recorded += next =>
        {
            trace.Observe(next);
            job.TraceParent = trace.Parent;
            _recoveries.Add(next.Interrupted is null ? 0 : 1);
            if (next.Ended is { } ended)
            {
                _ended.Add(1, State(NameOf(ended.State)));
                _traces.Remove(job);
            }
        };
    }

    /// <summary>Ends the spans of unfinished jobs too, which would otherwise never be sent. No job may change any more.</summary>
    public void Dispose()
    {
        foreach (var trace in _traces.Values)
        {
            trace.Dispose();
        }

        _export.Dispose();
        _meter.Dispose();
    }

    private static KeyValuePair<string, object?> State(string name) => new("state", name);

    private static IEnumerable<Measurement<long>> CountStates(IEnumerable<string> states, IEnumerable<string> found) =>
        states.Select(state => new Measurement<long>(found.Count(other => other == state), State(state)));
}
