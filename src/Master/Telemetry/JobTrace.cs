using System.Diagnostics;
using System.Security.Cryptography;
using System.Text;
using BspGraph.Master.Jobs;
using BspGraph.Protocol.Telemetry;
using BspGraph.Protocol.V1;

namespace BspGraph.Master.Telemetry;

/// <summary>
/// The master's spans of one job: <c>job</c>, and under it an <c>epoch</c> for each attempt, which is the parent of the workers'
/// spans. The trace's id follows from the job's, so a restarted master carries on in the same trace.
/// </summary>
internal sealed class JobTrace : IDisposable
{
    private const int MaxEventsPerEpoch = 128;

    private static readonly ActivitySource _source = new(TelemetrySettings.Scope);

    [ThreadStatic]
    private static ActivityTraceId? _wantedId;

    private readonly Job _job;
    private readonly Activity? _root;
    private Activity? _epoch;
    private int _events;

    // The only way to choose a root span's trace id. With a made-up parent, the sampler would not treat the span as a root.
    static JobTrace() => Activity.TraceIdGenerator = () => _wantedId ?? ActivityTraceId.CreateRandom();

    public JobTrace(Job job)
    {
        _job = job;
        _wantedId = ActivityTraceId.CreateFromBytes(SHA256.HashData(Encoding.UTF8.GetBytes(job.Id)).AsSpan(0, 16));
        _root = Start("job", default)?
            .SetTag("bspgraph.graph", job.Header.Graph)
            .SetTag("bspgraph.programs", string.Join(',', job.Header.Tasks.Select(task => task.Program).Distinct()));
        _wantedId = null;
    }

    /// <summary>The current epoch's span as a W3C <c>traceparent</c>; empty if there is none.</summary>
    public string Parent => (_epoch ?? _root)?.Id ?? "";

    public void Observe(JobEvent next)
    {
        switch (next)
        {
            case { Placed: { } placed } when _root is not null:
                _events = 0;
                _epoch = Start("epoch", _root.Context)?.SetTag("bspgraph.epoch", placed.Epoch)
                    .SetTag("bspgraph.ranks", placed.Workers.Count);
                break;
            case { HasWarning: true } when _events++ < MaxEventsPerEpoch:
                (_epoch ?? _root)?.AddEvent(new ActivityEvent("warning", tags: new() { ["bspgraph.message"] = next.Warning }));
                break;
            case { Interrupted: { } interrupted }:
                _root?.AddEvent(new ActivityEvent("interrupted", tags: new() { ["bspgraph.message"] = interrupted.Reason }));
                Stop(_epoch?.SetStatus(ActivityStatusCode.Error, interrupted.Reason));
                _epoch = null;
                break;
            case { Ended: { } ended }:
                _root?.SetTag("bspgraph.job.state", MasterTelemetry.NameOf(ended.State))
                    .SetTag("bspgraph.recoveries", _job.Recoveries);
                if (ended.Failure is { } failure)
                {
                    _epoch?.SetStatus(ActivityStatusCode.Error, failure.Message);
                    _root?.SetStatus(ActivityStatusCode.Error, failure.Message);
                }

                Dispose();
                break;
        }
    }

    public void Dispose()
    {
        Stop(_epoch);
        Stop(_root);
    }

    private static void Stop(Activity? span)
    {
        var current = Activity.Current;
        span?.Stop();
        Activity.Current = current;
    }

    // These spans outlast the call that happens to start them, so they neither descend from its activity nor become it.
    private Activity? Start(string name, ActivityContext parent)
    {
        var current = Activity.Current;
        Activity.Current = null;
        var span = _source.StartActivity(name, ActivityKind.Internal, parent);
        Activity.Current = current;
        return span?.SetTag("bspgraph.job.id", _job.Id);
    }
}
