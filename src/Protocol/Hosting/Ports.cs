using System.Globalization;
using System.Net;
using System.Net.Sockets;

namespace BspGraph.Protocol.Hosting;

/// <summary>
/// A service's listening sockets. They are bound before the server starts, so that its address is known at once and early callers
/// wait in the backlog instead of being refused.
/// </summary>
internal sealed class Ports : IDisposable
{
    private readonly string _scheme;

    public Ports(ServiceSettings settings)
    {
        _scheme = settings.Tls.Certificate is null ? "http" : "https";
        Grpc = Bind("--listen", settings.Listen, settings);
        try
        {
            Http = settings.Http is null ? null : Bind("--http", settings.Http, settings);
        }
        catch
        {
            Grpc.Dispose();
            throw;
        }
    }

    public Socket Grpc { get; }

    public Socket? Http { get; }

    public Uri Address => new($"{_scheme}://{Grpc.LocalEndPoint}");

    public string HttpAddress => Http is null ? "no port" : $"{_scheme}://{Http.LocalEndPoint}/";

    public void Dispose()
    {
        Grpc.Dispose();
        Http?.Dispose();
    }

    private static Socket Bind(string flag, string text, ServiceSettings settings)
    {
        Socket? socket = null;
        try
        {
            var endpoint = Resolve(flag, text);
            if (!IPAddress.IsLoopback(endpoint.Address) && settings.Token is null && !settings.AllowNoToken)
            {
                throw new InputException(
                    $"{flag} {text} is open to other machines, and there is no token. " +
                    "Set BSPGRAPH_TOKEN or --token-file, or pass --allow-no-token.");
            }

            socket = new Socket(endpoint.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
            if (endpoint.Address.Equals(IPAddress.IPv6Any))
            {
                socket.DualMode = true;
            }

            socket.Bind(endpoint);
            socket.Listen();
            return socket;
        }
        catch (SocketException e)
        {
            socket?.Dispose();
            throw new InputException($"Cannot listen on {text}: {e.Message}. Choose another {flag}.", e);
        }
    }

    private static IPEndPoint Resolve(string flag, string text)
    {
        int colon = text.LastIndexOf(':');
        if (colon <= 0
            || !ushort.TryParse(text.AsSpan(colon + 1), NumberStyles.None, CultureInfo.InvariantCulture, out ushort port))
        {
            throw new InputException($"{flag} must be HOST:PORT, such as 127.0.0.1:7070, not '{text}'.");
        }

        string host = text[..colon];
        return new IPEndPoint(
            IPAddress.TryParse(host, out var address) ? address : Dns.GetHostAddresses(host).MinBy(found => found.AddressFamily)!,
            port);
    }
}
