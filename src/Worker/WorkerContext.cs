using BspGraph.Protocol.Hosting;
using BspGraph.Protocol.V1;
using BspGraph.Worker.Inputs;
using BspGraph.Worker.Telemetry;
using Microsoft.Extensions.Logging;

namespace BspGraph.Worker;

/// <summary>What lasts as long as the worker's process.</summary>
internal sealed record WorkerContext(WorkerOptions Options, Hello Hello, IWorkerCatalog Catalog, PluginStore Plugins, ILogger Log)
{
    public Dialer Dialer { get; } = new(Options.Service.Token, Options.Service.Tls);

    /// <summary>Null if nothing would receive it.</summary>
    public WorkerTelemetry? Telemetry { get; init; }
}
