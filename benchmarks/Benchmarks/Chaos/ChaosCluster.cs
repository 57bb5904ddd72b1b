using System.Diagnostics;
using System.Security.Cryptography;
using System.Text.Json;
using BspGraph.Tests;

namespace BspGraph.Benchmarks;

/// <summary>
/// A master, three workers and a client, each on a host of its own. Its time-outs are short, so that faults pass quickly.
/// </summary>
internal sealed class ChaosCluster : IDisposable
{
    public const int WorkerTimeoutSeconds = 2;

    private readonly VirtualNetwork _network = new();
    private readonly Dictionary<string, string> _environment;
    private readonly Product _product;
    private readonly HttpClient _http;

    public ChaosCluster(Product product, WorkFolder folder)
    {
        (_product, Checkpoints) = (product, folder.PathOf("checkpoints"));
        string token = RandomNumberGenerator.GetHexString(32);
        string temporary = Directory.CreateDirectory(folder.PathOf("tmp")).FullName;
        _environment = new() { ["BSPGRAPH_TOKEN"] = token, ["TMPDIR"] = temporary };
        ClientHost = _network.AddHost();
        Master = AddNode(
            "master",
            "master", "--listen", "0.0.0.0:7070", "--http", "0.0.0.0:8080", "--state-dir", folder.PathOf("state"),
            "--checkpoint-dir", Checkpoints, "--worker-timeout", $"{WorkerTimeoutSeconds}", "--replacement-wait", "1",
            "--keep-jobs", "3", "--max-retries", "30");
        Workers = [.. Enumerable.Range(0, 3).Select(index => AddNode(
            $"worker-{index}",
            "worker", "--master", MasterUrl, "--listen", "0.0.0.0:7071", "--name", $"worker-{index}", "--threads", "1",
            "--domain", $"rack-{index / 2}/node-{index}", "--drain-time", "0.1"))];
        _http = new HttpClient(_network.Hub.CreateHandler()) { Timeout = TimeSpan.FromSeconds(10) };
        _http.DefaultRequestHeaders.Authorization = new("Bearer", token);
    }

    public Node Master { get; }

    public Node[] Workers { get; }

    public Node[] Nodes => [Master, .. Workers];

    public VirtualHost ClientHost { get; }

    public string Checkpoints { get; }

    private string MasterUrl => $"http://{Master.Host.Address}:7070";

    public Service StartClient(IEnumerable<string> arguments) => new Service(
        "client",
        [.. ClientHost.Launcher, _product.Path, .. arguments, "--master", MasterUrl, "--workers", $"{Workers.Length}"],
        _environment).Start();

    /// <summary>The job that was submitted last; null if there is none, or the master does not answer.</summary>
    public JobView? NewestJob() => Status()?.GetProperty("jobs").EnumerateArray().Select(job => new JobView(
        job.GetProperty("id").GetString()!,
        job.GetProperty("state").GetString()!,
        job.GetProperty("recoveries").GetInt32(),
        job.GetProperty("ranks").EnumerateArray().Any(rank => rank.TryGetProperty("progress", out _)),
        job.GetProperty("checkpoints").GetInt32(),
        job.GetRawText())).LastOrDefault();

    /// <summary>Waits until all workers are members and idle.</summary>
    public bool Settle(TimeSpan patience)
    {
        for (var clock = Stopwatch.StartNew(); clock.Elapsed < patience; Thread.Sleep(100))
        {
            var workers = Status()?.GetProperty("workers").EnumerateArray();
            if (workers?.Count(worker => worker.GetProperty("job").GetString() == "") == Workers.Length)
            {
                return true;
            }
        }

        return false;
    }

    public void Dispose()
    {
        Array.ForEach(Nodes, node => node.Service.Dispose());
        _http.Dispose();
        _network.Dispose();
    }

    private JsonElement? Status()
    {
        try
        {
            return JsonElement.Parse(
                _http.GetStringAsync(new Uri($"http://{Master.Host.Address}:8080/api/status")).GetAwaiter().GetResult());
        }
        catch (Exception e) when (e is HttpRequestException or TaskCanceledException)
        {
            return null;
        }
    }

    private Node AddNode(string name, params string[] arguments)
    {
        VirtualHost host = _network.AddHost();
        return new Node(host, new Service(name, [.. host.Launcher, _product.Path, .. arguments], _environment).Start());
    }
}

internal sealed record Node(VirtualHost Host, Service Service);

/// <summary>A job as the master describes it. Its <c>Text</c> changes with every step of progress.</summary>
internal sealed record JobView(string Id, string State, int Recoveries, bool IsComputing, int Checkpoints, string Text)
{
    public bool IsRunning => State == "JOB_STATE_RUNNING";

    public bool HasEnded => State is "JOB_STATE_DONE" or "JOB_STATE_FAILED" or "JOB_STATE_CANCELLED";
}
