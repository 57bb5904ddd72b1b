namespace BspGraph.Benchmarks;

/// <summary>Louvain on a standing cluster against one process with as many threads.</summary>
internal static class ClusterPrice
{
    public static void Print(Product product, Product? baseline, WorkFolder data, string[] graphs, int rounds)
    {
        using var ours = new StandingCluster(product, data);
        using StandingCluster? theirs = baseline is null ? null : new StandingCluster(baseline, data);
        StandingCluster[] clusters = theirs is null ? [ours] : [ours, theirs];
        Summary[][][] runs = Array.ConvertAll(graphs, graph =>
        {
            var check = new ResultCheck(data);
            return Rounds.Interleave(rounds, [.. clusters.SelectMany(cluster => new[]
            {
                () => check.Run(cluster.Product, cluster.Job("louvain", graph)),
                () => check.Run(cluster.Product, "run", "louvain", graph, "--threads", "2"),
            })]);
        });

        foreach ((int index, StandingCluster cluster) in clusters.Index())
        {
            var table = new RatioTable(
                $"louvain, 2 workers of 1 thread / one process of 2 threads: {cluster.Product.Path}",
                RatioTable.Loading, RatioTable.Compute, RatioTable.Whole);
            foreach ((string graph, Summary[][] ofGraph) in graphs.Zip(runs))
            {
                table.Add(Path.GetFileName(graph), ofGraph[2 * index], ofGraph[(2 * index) + 1]);
            }

            table.AddMeans();
        }
    }
}
