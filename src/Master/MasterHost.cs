using BspGraph.Master.Jobs;
using BspGraph.Master.Membership;
using BspGraph.Master.Scheduling;
using BspGraph.Master.Status;
using BspGraph.Master.Telemetry;
using BspGraph.Protocol.Exchange;
using BspGraph.Protocol.Hosting;
using BspGraph.Protocol.Telemetry;
using BspGraph.Protocol.V1;
using BspGraph.Protocol.Wire;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace BspGraph.Master;

/// <summary>A running master: a service of its own, or a part of the client's process for local workers.</summary>
internal sealed class MasterHost : IAsyncDisposable
{
    // Uploads are written as they arrive, so a small window is enough, and it keeps the master small with many workers.
    private const int WindowBytes = 512 << 10;

    private readonly WebApplication _app;
    private readonly Coordinator _coordinator;

    private MasterHost(WebApplication app, Coordinator coordinator) => (_app, _coordinator) = (app, coordinator);

    /// <exception cref="InputException">The state folder is unusable, or another master has it.</exception>
    public static async Task<MasterHost> StartAsync(MasterOptions options, Ports ports)
    {
        var builder = ServiceHost.CreateBuilder(options.Service, ports, WindowBytes);
        builder.Services.AddSingleton(options);
        builder.Services.AddSingleton(services => services.GetRequiredService<ILoggerFactory>().CreateLogger("BspGraph.Master"));
        builder.Services.AddSingleton<JobStore>();
        builder.Services.AddSingleton<Coordinator>();
        builder.Services.AddSingleton<ILinkAcceptor>(services => services.GetRequiredService<Coordinator>());
        builder.Services.AddSingleton<JobService>();
        builder.Services.AddSingleton<MembershipService>();
        if (TelemetrySettings.Read(ports.Http is not null, Environment.GetEnvironmentVariable) is { } telemetry)
        {
            builder.Services.AddSingleton(_ => new MasterTelemetry(telemetry));
        }

        // The state is loaded before the first request is served, so a master that answers is ready.
        var app = ServiceHost.Build(builder, options.Service, () => true);
        try
        {
            var coordinator = app.Services.GetRequiredService<Coordinator>();
            app.MapGrpcService<JobService>();
            app.MapGrpcService<MembershipService>();
            app.MapGet("/api/status", context =>
            {
                context.Response.ContentType = "application/json";
                return context.Response.WriteAsync(coordinator.Snapshot().ToJson());
            });
            app.Services.GetService<MasterTelemetry>()?.Expose(app, coordinator.Snapshot);
            if (ports.Http is not null)
            {
                StatusRoutes.Map(app, coordinator.Snapshot);
            }

            await app.StartAsync();
            app.Services.GetRequiredService<ILogger>().Listening(ports.Address, ports.HttpAddress, options.StateFolder);
            return new MasterHost(app, coordinator);
        }
        catch
        {
            await app.DisposeAsync();
            throw;
        }
    }

    /// <summary>The workers and the jobs as they stand.</summary>
    public ClusterStatus Snapshot() => _coordinator.Snapshot();

    public async ValueTask DisposeAsync()
    {
        // First, or the workers' closing calls would count against their jobs' retries.
        _coordinator.Dispose();
        await ServiceHost.StopAsync(_app);
    }
}
