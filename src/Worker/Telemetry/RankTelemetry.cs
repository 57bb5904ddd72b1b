using System.Diagnostics;
using BspGraph.Engine;
using BspGraph.Protocol.Telemetry;
using BspGraph.Protocol.V1;

namespace BspGraph.Worker.Telemetry;

/// <summary>
/// One rank's spans, and its share of the worker's metrics. It lives on the rank's thread, so that the engine's own spans (load,
/// contract, checkpoint) become children of <c>rank</c> and <c>run</c>. A span for each superstep would drown the trace.
/// </summary>
internal sealed class RankTelemetry : IDisposable
{
    private static readonly ActivitySource _source = new(TelemetrySettings.Scope);

    private readonly WorkerTelemetry _worker;
    private readonly Prepare _plan;
    private readonly int _rank;
    private readonly Activity? _span;
    private Activity? _run;
    private int _task;
    private WorkerTimes _times;
    private long _sentBytes;
    private long _superstep;

    public RankTelemetry(WorkerTelemetry worker, AttemptRef attempt, Prepare plan, int rank)
    {
        (_worker, _plan, _rank, _task) = (worker, plan, rank, plan.FinishedTasks.Count);
        _span = Start("rank", attempt, plan)?.SetTag("bspgraph.rank", rank).SetTag("bspgraph.worker", plan.Ranks[rank].Worker);
    }

    // The ranks of one worker share each superstep and checkpoint, so only one of them counts it.
    private bool Counts => _rank == _plan.HostedRanks[0];

    /// <summary>Starts a span under the master's span of that epoch.</summary>
    public static Activity? Start(string name, AttemptRef attempt, Prepare plan)
    {
        Activity.Current = null;
        _ = ActivityContext.TryParse(plan.TraceParent, traceState: null, isRemote: true, out var epoch);
        return _source.StartActivity(name, ActivityKind.Internal, epoch)?
            .SetTag("bspgraph.job.id", attempt.Job).SetTag("bspgraph.epoch", attempt.Epoch);
    }

    public void Loaded(GraphFacts facts)
    {
        _span?.SetTag("bspgraph.vertices", facts.Vertices).SetTag("bspgraph.edges", facts.Edges);
        StartRun();
    }

    public void Progress(RunProgress progress, WorkerTimes times, long sentBytes)
    {
        CountWork(times, sentBytes);
        _superstep = progress.Superstep;
        if (Counts)
        {
            _worker.AddSuperstep(progress.ActiveVertices);
        }
    }

    /// <summary>The times and bytes are the task's totals so far.</summary>
    public void CountWork(WorkerTimes times, long sentBytes)
    {
        // The time in exchanges is the difference of two clocks and may dip, which a counter must not.
        times = times with { Exchange = Math.Max(times.Exchange, _times.Exchange) };
        _worker.AddWork(
            new WorkerTimes(times.Compute - _times.Compute, times.Exchange - _times.Exchange, times.Wait - _times.Wait),
            sentBytes - _sentBytes);
        (_times, _sentBytes) = (times, sentBytes);
    }

    public void CheckpointWritten(long superstep, long bytes, double seconds)
    {
        _worker.AddCheckpoint(Counts ? 1 : 0, bytes, Counts ? seconds : 0);
        if (Activity.Current is { OperationName: "checkpoint" } checkpoint)
        {
            checkpoint.SetTag("bspgraph.superstep", superstep).SetTag("bspgraph.bytes", bytes);
        }
    }

    public void TaskFinished()
    {
        StopRun();
        _task++;
        StartRun();
    }

    public void Dispose()
    {
        if (_task < _plan.Header.Tasks.Count)
        {
            _span?.SetStatus(ActivityStatusCode.Error, "The rank did not run to its end.");
        }

        StopRun();
        _span?.Dispose();
        _worker.RankEnded();
    }

    private void StartRun() => _run = _plan.Header.Tasks.ElementAtOrDefault(_task) is { } task
        ? _source.StartActivity("run")?.SetTag("bspgraph.program", task.Program).SetTag("bspgraph.seed", task.Seed)
        : null;

    private void StopRun()
    {
        _run?.SetTag("bspgraph.supersteps", _superstep)
            .SetTag("bspgraph.compute_seconds", _times.Compute)
            .SetTag("bspgraph.exchange_seconds", _times.Exchange)
            .SetTag("bspgraph.wait_seconds", _times.Wait)
            .SetTag("bspgraph.sent_bytes", _sentBytes)
            .Dispose();
        (_run, _times, _sentBytes, _superstep) = (null, default, 0, 0);
    }
}
