namespace BspGraph.Tests;

/// <summary>
/// Hosts on one bridge, each in a network namespace of its own. Nothing leads out of it, the machine's own network is not
/// touched, and all of it vanishes with this process, however that ends. Benchmarks compile this folder too.
/// </summary>
public sealed class VirtualNetwork : IDisposable
{
    private readonly List<VirtualHost> _hosts = [];

    public VirtualNetwork()
    {
        Hub = Add();
        Hub.Ip("link add name eth0 type bridge");
        Hub.Connect();
    }

    /// <summary>Whether this process may make one, which takes Linux, root, iproute2 and util-linux.</summary>
    public static bool IsAvailable => OperatingSystem.IsLinux() && Environment.IsPrivilegedProcess && VirtualHost.CanStart();

    /// <summary>The host that has the bridge.</summary>
    public VirtualHost Hub { get; }

    public VirtualHost AddHost()
    {
        VirtualHost host = Add();
        string port = $"port{_hosts.Count}";
        Hub.Ip($"link add name {port} type veth peer name eth0 netns {host.Id}", $"link set dev {port} master eth0 up");
        host.Connect();
        return host;
    }

    public void Dispose() => _hosts.ForEach(host => host.Dispose());

    private VirtualHost Add()
    {
        // The range that is reserved for documentation.
        _hosts.Add(new VirtualHost($"192.0.2.{_hosts.Count + 1}"));
        return _hosts[^1];
    }
}
