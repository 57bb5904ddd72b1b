namespace BspGraph.Benchmarks;

/// <summary>A master and two workers on this machine, which share its cores.</summary>
internal sealed class LoopbackCluster : IDisposable
{
    private readonly string _token = Guid.NewGuid().ToString();

    public LoopbackCluster(Product product, WorkFolder folder, params string[] masterFlags)
        : this(product, folder, masterFlags, ["--threads", $"{Math.Max(1, Environment.ProcessorCount / 2)}"])
    {
    }

    public LoopbackCluster(Product product, WorkFolder folder, string[] masterFlags, string[] workerFlags)
    {
        Dictionary<string, string> environment = new() { ["TMPDIR"] = folder.Root, ["BSPGRAPH_TOKEN"] = _token };
        Service Start(params string[] words) => new Service(words[0], [product.Path, .. words], environment).Start();

        File.WriteAllText(folder.PathOf("token"), _token);
        Master = Start(["master", "--listen", "127.0.0.1:0", .. masterFlags]);
        string address = Master.Await(@"listens on (\S+/),");
        string[] worker = ["worker", "--master", address, "--http", "127.0.0.1:0", .. workerFlags];
        Workers = [Start(worker), Start(worker)];
        Flags = ["--master", address, "--workers", "2", "--token-file", folder.PathOf("token")];
    }

    public Service Master { get; }

    public Service[] Workers { get; }

    /// <summary>What sends a run here.</summary>
    public string[] Flags { get; }

    public string MetricsOf(Service service)
    {
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        http.DefaultRequestHeaders.Authorization = new("Bearer", _token);
        return http.GetStringAsync(new Uri(service.Await(@"HTTP on (\S+/)") + "metrics")).GetAwaiter().GetResult();
    }

    public void Dispose()
    {
        Array.ForEach(Workers, worker => worker.Dispose());
        Master.Dispose();
    }
}
