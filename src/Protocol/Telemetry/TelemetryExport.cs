using BspGraph.Protocol.Hosting;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using OpenTelemetry;
using OpenTelemetry.Exporter;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace BspGraph.Protocol.Telemetry;

/// <summary>The OpenTelemetry SDK of one process. Everything else uses only the base library's activities and meters.</summary>
internal sealed class TelemetryExport : IDisposable
{
    // A collector that does not answer must not hold up the end of a process.
    private const int FlushMilliseconds = 1500;

    private readonly TracerProvider? _traces;
    private readonly MeterProvider? _metrics;
    private readonly bool _prometheus;

    /// <param name="settings">Where things go.</param>
    /// <param name="service">The service's name, unless the environment gives another.</param>
    /// <param name="instance">Tells this process from others of that service.</param>
    public TelemetryExport(TelemetrySettings settings, string service, string instance)
    {
        _prometheus = settings.Prometheus;
        var resource = ResourceBuilder.CreateEmpty()
            .AddService(service, serviceVersion: ServiceSettings.Version, serviceInstanceId: instance)
            .AddTelemetrySdk()
            .AddEnvironmentVariableDetector();
        try
        {
            _traces = settings.Traces is null ? null : Sdk.CreateTracerProviderBuilder()
                .SetResourceBuilder(resource)
                .AddSource(TelemetrySettings.Scope)
                .AddOtlpExporter(options => Aim(options, settings.Traces))
                .Build();
            _metrics = settings is { Metrics: null, Prometheus: false } ? null : BuildMetrics(settings, resource);
        }
        catch (Exception e) when (e is ArgumentException or FormatException or NotSupportedException or IOException)
        {
            _traces?.Dispose();
            throw new InputException($"The OTEL_ variables cannot be used: {e.Message}", e);
        }
    }

    public void Serve(IEndpointRouteBuilder routes)
    {
        if (_prometheus)
        {
            routes.MapPrometheusScrapingEndpoint("/metrics", _metrics, configureBranchedPipeline: null, optionsName: null);
        }
    }

    /// <summary>Sends what has been gathered, for a process that is about to be killed.</summary>
    public void Flush()
    {
        _traces?.ForceFlush(FlushMilliseconds);
        _metrics?.ForceFlush(FlushMilliseconds);
    }

    public void Dispose()
    {
        _traces?.Shutdown(FlushMilliseconds);
        _metrics?.Shutdown(FlushMilliseconds);
        _traces?.Dispose();
        _metrics?.Dispose();
    }

    private static MeterProvider BuildMetrics(TelemetrySettings settings, ResourceBuilder resource)
    {
        var builder = Sdk.CreateMeterProviderBuilder()
            .SetResourceBuilder(resource).AddMeter(TelemetrySettings.Scope, "System.Runtime");
        if (settings.Metrics is not null)
        {
            builder.AddOtlpExporter(options => Aim(options, settings.Metrics));
        }

        return (settings.Prometheus ? builder.AddPrometheusExporter() : builder).Build();
    }

    // By itself, an exporter for one signal reads only the variables that are common to all signals.
    private static void Aim(OtlpExporterOptions options, OtlpTarget target)
    {
        options.Protocol = target.Grpc ? OtlpExportProtocol.Grpc : OtlpExportProtocol.HttpProtobuf;
        (options.Endpoint, options.Headers, options.TimeoutMilliseconds) =
            (target.Endpoint, target.Headers, target.TimeoutMilliseconds);
    }
}
