using System.Globalization;
using BspGraph.Protocol.Exchange;
using BspGraph.Protocol.Hosting;
using BspGraph.Protocol.Telemetry;
using BspGraph.Protocol.V1;
using BspGraph.Worker.Inputs;
using BspGraph.Worker.Telemetry;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace BspGraph.Worker;

/// <summary>A worker process: a server for its peers' links, and a member of one master.</summary>
internal static class WorkerHost
{
    /// <summary>What a link holds at most in each direction. It covers a round trip of 3 ms at 10 Gbit/s.</summary>
    public const int LinkWindowBytes = 4 << 20;

    private const string InlineSockets = "DOTNET_SYSTEM_NET_SOCKETS_INLINE_COMPLETIONS";

    /// <summary>Returns once the worker has drained.</summary>
    /// <exception cref="InputException">The master refuses the token.</exception>
    public static async Task RunAsync(WorkerOptions options, IWorkerCatalog catalog, CancellationToken drain)
    {
        // Spares each chunk a change of threads. The runtime reads it when the first socket is used, and has no other switch.
        Environment.SetEnvironmentVariable(InlineSockets, Environment.GetEnvironmentVariable(InlineSockets) ?? "1");
        using var ports = new Ports(options.Service);
        var hello = new Hello
        {
            Name = options.Name ?? string.Create(CultureInfo.InvariantCulture, $"{Environment.MachineName}:{ports.Address.Port}"),
            Version = ServiceSettings.Version,
            Address = Advertised(options.Advertise, ports.Address).ToString(),
            Domain = options.Domain,
            Threads = options.Threads,
            MemoryBytes = options.MemoryBytes,
        };
        using var telemetry = TelemetrySettings.Read(ports.Http is not null, Environment.GetEnvironmentVariable) is { } wanted
            ? new WorkerTelemetry(wanted, hello, options.Local)
            : null;
        var builder = ServiceHost.CreateBuilder(options.Service, ports, LinkWindowBytes);

        // Nothing that a worker serves blocks, so a chunk can go from the socket to its batch without changing threads.
        builder.WebHost.UseSockets(sockets => sockets.UnsafePreferInlineScheduling = true);
        builder.Services.AddSingleton(services =>
        {
            var log = services.GetRequiredService<ILoggerFactory>().CreateLogger("BspGraph.Worker");
            var plugins = new PluginStore(options, catalog, hello.Name);
            return new Member(new WorkerContext(options, hello, catalog, plugins, log) { Telemetry = telemetry });
        });
        builder.Services.AddSingleton<ILinkAcceptor>(services => services.GetRequiredService<Member>());

        Member? member = null;
        var app = ServiceHost.Build(builder, options.Service, () => member!.IsReady);
        try
        {
            member = app.Services.GetRequiredService<Member>();
            telemetry?.Expose(app);
            await app.StartAsync(CancellationToken.None);
            member.Context.Log.Listening(hello.Name, ports.Address, ports.HttpAddress);
            await member.RunAsync(drain);
        }
        finally
        {
            await ServiceHost.StopAsync(app);
        }
    }

    private static Uri Advertised(string? text, Uri listening)
    {
        if (text is null)
        {
            return listening;
        }

        // A scheme without a default port, so that a missing port shows.
        string host = Uri.CheckHostName(text) == UriHostNameType.IPv6 && !text.StartsWith('[') ? $"[{text}]" : text;
        return Uri.TryCreate("tcp://" + host, UriKind.Absolute, out var given) && given is { Host.Length: > 0, PathAndQuery: "/" }
            ? new UriBuilder(listening) { Host = given.Host, Port = given.Port < 0 ? listening.Port : given.Port }.Uri
            : throw new InputException($"--advertise must be HOST or HOST:PORT, not '{text}'.");
    }
}
