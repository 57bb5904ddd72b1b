namespace BspGraph.Benchmarks;

/// <summary>A master with a state folder, and 2 workers of 1 thread that read graphs in their data folder.</summary>
internal sealed class StandingCluster : IDisposable
{
    private readonly WorkFolder _folder = new();
    private readonly LoopbackCluster _cluster;

    public StandingCluster(Product product, WorkFolder data)
    {
        Product = product;
        _cluster = new LoopbackCluster(
            product, _folder, ["--state-dir", _folder.PathOf("state")], ["--threads", "1", "--data-dir", data.Root]);
    }

    public Product Product { get; }

    /// <summary>The arguments that run a program here, on a file of the data folder.</summary>
    public string[] Job(string program, string graph) => ["run", program, $"data:{Path.GetFileName(graph)}", .. _cluster.Flags];

    public void Dispose()
    {
        _cluster.Dispose();
        _folder.Dispose();
    }
}
