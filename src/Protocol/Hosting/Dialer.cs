using System.Net.Http.Headers;
using System.Net.Security;
using Grpc.Net.Client;

namespace BspGraph.Protocol.Hosting;

/// <summary>Opens channels that carry the token, trust the cluster's authority and notice a peer that has gone silent.</summary>
internal sealed record Dialer(string? Token, TlsSettings Tls)
{
    static Dialer()
    {
        // A window that grows by itself would make the buffers' bound four times larger, and costs a ping per burst.
        AppContext.SetSwitch("System.Net.SocketsHttpHandler.Http2FlowControl.DisableDynamicWindowSizing", true);
    }

    /// <summary>How long a connection may take to open, or to answer a ping.</summary>
    public TimeSpan Timeout { get; init; } = TimeSpan.FromSeconds(15);

    /// <summary>The name that the server's certificate must carry, in place of the address's host.</summary>
    public string? ServerName { get; init; }

    /// <summary>How much a stream may receive before it is read.</summary>
    public int WindowBytes { get; init; } = 1 << 20;

    /// <summary>Stands in for the network, if it is set.</summary>
    public Stream? Line { get; init; }

    /// <summary>Reads <c>http://host:port</c>, <c>https://host:port</c> or <c>host:port</c>.</summary>
    public Uri ParseAddress(string text)
    {
        string full = text.Contains("://", StringComparison.Ordinal)
            ? text
            : (Tls.Authority is null ? "http://" : "https://") + text;
        return Uri.TryCreate(full, UriKind.Absolute, out var address)
            && address is { Scheme: "http" or "https", PathAndQuery: "/", UserInfo: "" }
            ? address
            : throw new InputException($"'{text}' is no master address. Write it like http://127.0.0.1:7070.");
    }

    public GrpcChannel Open(Uri address)
    {
        var handler = new SocketsHttpHandler
        {
            // A proxy in the environment would capture calls inside the cluster, and be shown the token.
            UseProxy = false,
            UseCookies = false,
            AllowAutoRedirect = false,
            ConnectTimeout = Timeout,
            KeepAlivePingDelay = TimeSpan.FromSeconds(Math.Max(1, Timeout.TotalSeconds / 3)),
            KeepAlivePingTimeout = TimeSpan.FromSeconds(Math.Max(1, Timeout.TotalSeconds)),
            InitialHttp2StreamWindowSize = WindowBytes,
            EnableMultipleHttp2Connections = true,
            ConnectCallback = Line is null ? null : (_, _) => ValueTask.FromResult(Line),
        };
        if (address.Scheme == Uri.UriSchemeHttps)
        {
            handler.SslOptions = new SslClientAuthenticationOptions { CertificateChainPolicy = Tls.ChainPolicy() };
        }

        // Given a client rather than a handler, gRPC leaves out its load balancer and that one's reconnection delays.
        var client = new HttpClient(handler) { Timeout = System.Threading.Timeout.InfiniteTimeSpan };
        client.DefaultRequestHeaders.Authorization = Token is null ? null : new AuthenticationHeaderValue("Bearer", Token);
        client.DefaultRequestHeaders.Host = ServerName;
        return GrpcChannel.ForAddress(address, new GrpcChannelOptions
        {
            HttpClient = client,
            DisposeHttpClient = true,
            MaxReceiveMessageSize = ServiceSettings.MaxMessageBytes,
            CompressionProviders = [],
        });
    }
}
