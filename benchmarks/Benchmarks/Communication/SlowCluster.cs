using System.Diagnostics;
using System.Security.Cryptography;
using System.Text.Json;

namespace BspGraph.Benchmarks;

/// <summary>
/// A master and workers, each in a network namespace of its own, joined to a bridge by links of limited rate. The bridge has a
/// namespace too, so the machine's own network is not touched. It needs Linux, root and iproute2.
/// </summary>
internal sealed class SlowCluster : IDisposable
{
    private const string MasterUrl = "http://10.77.0.1:7070";

    private readonly Product _product;
    private readonly WorkFolder _folder = new();
    private readonly List<string> _namespaces = [];
    private readonly List<Process> _services = [];

    public SlowCluster(Product product, int workers, int megabits)
    {
        _product = product;
        Console.CancelKeyPress += OnInterrupt;
        try
        {
            File.WriteAllText(TokenFile, RandomNumberGenerator.GetHexString(64));
            AddNamespace(Switch);
            Ip("-n", Switch, "link", "add", "hub", "up", "type", "bridge");
            for (int host = 0; host <= workers; host++)
            {
                string address = Connect(host, megabits);
                Start(host, host == 0
                    ? ["master", "--listen", $"{address}:7070", "--state-dir", _folder.PathOf("state")]
                    : ["worker", "--listen", $"{address}:7071", "--master", MasterUrl, "--threads", "1"]);
            }

            AwaitMaster();
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    private static string Switch => $"bspgraph-{Environment.ProcessId}-switch";

    private string TokenFile => _folder.PathOf("token");

    /// <summary>Runs a client's command on the master's host.</summary>
    public Summary Run(string[] arguments)
    {
        Execution run = RunClient([.. arguments, "--summary", "-"]);
        return new Summary(JsonElement.Parse(run.Output), run.Seconds);
    }

    public void Dispose()
    {
        Console.CancelKeyPress -= OnInterrupt;
        foreach (Process service in _services)
        {
            service.Kill();
            service.WaitForExit();
            service.Dispose();
        }

        _namespaces.ForEach(name => Ip("netns", "delete", name));
        _folder.Dispose();
    }

    private static string NamespaceOf(int host) => $"bspgraph-{Environment.ProcessId}-{host}";

    private static Execution Ip(params string[] arguments) => Execution.Of("ip", arguments);

    // Ctrl-C also ends the running client, whose failure then unwinds through Dispose.
    private static void OnInterrupt(object? sender, ConsoleCancelEventArgs press) => press.Cancel = true;

    private Execution RunClient(string[] arguments) =>
        Ip(["netns", "exec", NamespaceOf(0), _product.Path, .. arguments, "--master", MasterUrl, "--token-file", TokenFile]);

    private void AddNamespace(string name)
    {
        Ip("netns", "add", name);
        _namespaces.Add(name);
    }

    /// <summary>Returns the new host's address.</summary>
    private string Connect(int host, int megabits)
    {
        (string name, string port, string address) = (NamespaceOf(host), $"port{host}", $"10.77.0.{host + 1}");
        AddNamespace(name);
        Ip("-n", Switch, "link", "add", port, "type", "veth", "peer", "name", "eth0", "netns", name);
        Ip("-n", Switch, "link", "set", port, "master", "hub", "up");
        Ip("-n", name, "address", "add", address + "/24", "dev", "eth0");
        Ip("-n", name, "link", "set", "eth0", "up");
        Ip("-n", name, "link", "set", "lo", "up");
        foreach ((string side, string device) in ((string, string)[])[(name, "eth0"), (Switch, port)])
        {
            Execution.Of(
                "tc", "-n", side, "qdisc", "add", "dev", device, "root", "tbf", "rate", $"{megabits}mbit", "burst", "16kb",
                "latency", "400ms");
        }

        return address;
    }

    private void Start(int host, string[] arguments) => _services.Add(Process.Start(
        "ip",
        ["netns", "exec", NamespaceOf(host), _product.Path, .. arguments, "--token-file", TokenFile, "--log-level", "error"]));

    private void AwaitMaster()
    {
        for (int attempt = 0; ; attempt++)
        {
            try
            {
                RunClient(["jobs", "list"]);
                return;
            }
            catch (InvalidOperationException) when (attempt < 30 && !_services[0].HasExited)
            {
                Thread.Sleep(1000);
            }
        }
    }
}
