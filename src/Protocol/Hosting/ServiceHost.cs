using System.Net;
using BspGraph.Protocol.Exchange;
using Grpc.AspNetCore.Server.Model;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Https;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace BspGraph.Protocol.Hosting;

/// <summary>
/// The web host of the master and of a worker: Kestrel, gRPC, logs, the token and the health routes, and nothing else.
/// </summary>
internal static class ServiceHost
{
    public const string LiveRoute = "/health/live";
    public const string ReadyRoute = "/health/ready";

    /// <summary>The caller adds its services, among them an <see cref="ILinkAcceptor"/>.</summary>
    public static WebApplicationBuilder CreateBuilder(ServiceSettings settings, Ports ports, int windowBytes)
    {
        // The empty builder reads no configuration files and watches no folder, so it starts quickly and cannot be redirected.
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => Configure(kestrel, settings, ports, windowBytes));
        builder.WebHost.UseSockets(sockets =>
        {
            sockets.CreateBoundListenSocket = endpoint => endpoint.Equals(ports.Grpc.LocalEndPoint) ? ports.Grpc : ports.Http!;

            // Kestrel then only sorts frames on the thread that received them. Handlers still run on threads of their own.
            sockets.UnsafePreferInlineScheduling = true;
        });
        builder.Services.AddSingleton<IHostLifetime, CallerLifetime>();
        builder.Services.AddSingleton<IServiceMethodProvider<LinkService>, LinkService>();
        builder.Services.AddGrpc(grpc =>
        {
            grpc.MaxReceiveMessageSize = ServiceSettings.MaxMessageBytes;
            grpc.IgnoreUnknownServices = true;
        });
        AddLogs(builder.Logging, settings);
        return builder;
    }

    /// <summary><paramref name="isReady"/> tells whether the process takes work; it is live as long as it answers.</summary>
    public static WebApplication Build(WebApplicationBuilder builder, ServiceSettings settings, Func<bool> isReady)
    {
        var app = builder.Build();
        if (settings.Token is not null)
        {
            app.Use(new TokenGuard(settings.Token).InvokeAsync);
        }

        app.MapGrpcService<LinkService>();
        app.MapGet(LiveRoute, context => context.Response.WriteAsync("live\n"));
        app.MapGet(ReadyRoute, context =>
        {
            bool ready = isReady();
            context.Response.StatusCode = ready ? StatusCodes.Status200OK : StatusCodes.Status503ServiceUnavailable;
            return context.Response.WriteAsync(ready ? "ready\n" : "not ready\n");
        });
        return app;
    }

    /// <summary>Breaks the open calls at once. They last as long as a job, and their callers are built to reconnect.</summary>
    public static async Task StopAsync(WebApplication app)
    {
        await app.StopAsync(new CancellationToken(canceled: true));
        await app.DisposeAsync();
    }

    private static void Configure(KestrelServerOptions kestrel, ServiceSettings settings, Ports ports, int windowBytes)
    {
        kestrel.AddServerHeader = false;

        // Streams stay open and silent for as long as a superstep takes, and carry any amount. Pings find a dead peer instead.
        kestrel.Limits.MinRequestBodyDataRate = null;
        kestrel.Limits.MinResponseDataRate = null;
        kestrel.Limits.MaxRequestBodySize = null;
        kestrel.Limits.Http2.KeepAlivePingDelay = TimeSpan.FromSeconds(30);
        kestrel.Limits.Http2.KeepAlivePingTimeout = TimeSpan.FromSeconds(90);
        kestrel.Limits.Http2.InitialStreamWindowSize = windowBytes;
        kestrel.Limits.Http2.InitialConnectionWindowSize = 2 * windowBytes;
        kestrel.Limits.Http2.MaxFrameSize = 128 << 10;

        // Without TLS, one port cannot speak both versions of HTTP.
        kestrel.Listen((IPEndPoint)ports.Grpc.LocalEndPoint!, listen => Secure(listen, HttpProtocols.Http2));
        if (ports.Http is not null)
        {
            kestrel.Listen((IPEndPoint)ports.Http.LocalEndPoint!, listen => Secure(listen, HttpProtocols.Http1));
        }

        void Secure(ListenOptions listen, HttpProtocols protocols)
        {
            listen.Protocols = protocols;
            if (settings.Tls is { Certificate: not null } tls)
            {
                listen.UseHttps(new HttpsConnectionAdapterOptions
                {
                    ServerCertificate = tls.Certificate,
                    ServerCertificateChain = tls.Chain,
                });
            }
        }
    }

    private static void AddLogs(ILoggingBuilder logs, ServiceSettings settings)
    {
        logs.SetMinimumLevel(settings.LogLevel);
        if (settings.LogLevel == LogLevel.None)
        {
            return;
        }

        if (settings.LogLevel > LogLevel.Debug)
        {
            // The libraries log every call, and as errors the broken streams that every recovery leaves.
            logs.AddFilter("Microsoft", LogLevel.Error).AddFilter("Grpc", LogLevel.Critical);
        }

        const string Time = "yyyy-MM-ddTHH:mm:ss.fffZ";
        if (settings.JsonLogs)
        {
            logs.AddJsonConsole(json => (json.TimestampFormat, json.UseUtcTimestamp) = (Time, true));
        }
        else
        {
            logs.AddSimpleConsole(
                text => (text.TimestampFormat, text.UseUtcTimestamp, text.SingleLine) = (Time + " ", true, true));
        }

        logs.AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace);
    }

    /// <summary>Leaves the signals to the command, which drains a worker before it stops the host.</summary>
    private sealed class CallerLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
