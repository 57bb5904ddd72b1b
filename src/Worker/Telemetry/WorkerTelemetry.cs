using System.Diagnostics.Metrics;
using BspGraph.Engine;
using BspGraph.Protocol.Telemetry;
using BspGraph.Protocol.V1;
using Microsoft.AspNetCore.Routing;

namespace BspGraph.Worker.Telemetry;

/// <summary>
/// A worker's metrics. A superstep only adds to a few numbers here, which are read when somebody asks. Dashboards rely on
/// the names.
/// </summary>
internal sealed class WorkerTelemetry : IDisposable
{
    private readonly Meter _meter = new(TelemetrySettings.Scope);
    private readonly Lock _gate = new();
    private readonly TelemetryExport _export;
    private readonly KeyValuePair<string, object?> _worker;
    private readonly bool _isLocal;
    private WorkerTimes _times;
    private long _supersteps;
    private long _activeVertices;
    private long _sentBytes;
    private long _checkpoints;
    private long _checkpointBytes;
    private double _checkpointSeconds;

    public WorkerTelemetry(TelemetrySettings settings, Hello hello, bool isLocal)
    {
        (_worker, _isLocal) = (new("worker", hello.Name), isLocal);
        _export = new TelemetryExport(settings, "bspgraph-worker", hello.Name);
        Counter("supersteps", "{superstep}", "Supersteps that the worker took part in.", () => _supersteps);
        Counter("compute.time", "s", "Time in vertex programs.", () => _times.Compute);
        Counter("exchange.time", "s", "Time in packing, sending and unpacking batches.", () => _times.Exchange);
        Counter("barrier.wait", "s", "Time in waiting for other ranks' batches.", () => _times.Wait);
        Counter("sent", "By", "What supersteps sent to other ranks.", () => _sentBytes);
        Counter("checkpoints", "{checkpoint}", "Checkpoints that the worker took part in.", () => _checkpoints);
        Counter("checkpoint.written", "By", "State written to checkpoints.", () => _checkpointBytes);
        Counter("checkpoint.time", "s", "Time for which checkpoints held up the job.", () => _checkpointSeconds);
        Gauge("active_vertices", "{vertex}", "Vertices that ran in the last superstep, on all workers.", () => _activeVertices);
        Gauge("memory.resident", "By", "Resident memory of the process.", () => Environment.WorkingSet);
        Gauge("memory.limit", "By", "The memory that jobs' estimates are held against.", () => hello.MemoryBytes);
    }

    public void Expose(IEndpointRouteBuilder routes) => _export.Serve(routes);

    /// <summary>What one rank spent on a superstep.</summary>
    public void AddWork(WorkerTimes times, long sentBytes)
    {
        lock (_gate)
        {
            _times = new WorkerTimes(_times.Compute + times.Compute, _times.Exchange + times.Exchange, _times.Wait + times.Wait);
            _sentBytes += sentBytes;
        }
    }

    public void AddSuperstep(long activeVertices)
    {
        lock (_gate)
        {
            (_supersteps, _activeVertices) = (_supersteps + 1, activeVertices);
        }
    }

    public void AddCheckpoint(int count, long bytes, double seconds)
    {
        lock (_gate)
        {
            _checkpoints += count;
            _checkpointBytes += bytes;
            _checkpointSeconds += seconds;
        }
    }

    public void RankEnded()
    {
        lock (_gate)
        {
            _activeVertices = 0;
        }

        // A local worker is killed as soon as its job is done.
        if (_isLocal)
        {
            _export.Flush();
        }
    }

    public void Dispose()
    {
        _export.Dispose();
        _meter.Dispose();
    }

    private void Counter<T>(string name, string unit, string description, Func<T> read)
        where T : struct => _meter.CreateObservableCounter("bspgraph." + name, () => Measure(read), unit, description);

    private void Gauge(string name, string unit, string description, Func<long> read) =>
        _meter.CreateObservableGauge("bspgraph." + name, () => Measure(read), unit, description);

    private Measurement<T> Measure<T>(Func<T> read)
        where T : struct
    {
        lock (_gate)
        {
            return new(read(), _worker);
        }
    }
}
