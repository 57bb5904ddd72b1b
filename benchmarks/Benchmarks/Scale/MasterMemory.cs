namespace BspGraph.Benchmarks;

/// <summary>The master's peak memory over a whole job on two workers, with the result fetched through it.</summary>
internal static class MasterMemory
{
    public static void Print(Product product, params string[] graphs)
    {
        MarkdownTable.Start("Graph", "Edges", "Peak per worker, MiB", "The master's peak, MiB");
        foreach (string graph in graphs)
        {
            using var folder = new WorkFolder();
            using var cluster = new LoopbackCluster(product, folder);
            Summary run = product.Run(["run", "louvain", graph, "-o", folder.PathOf("result.tsv"), .. cluster.Flags]);
            MarkdownTable.Row(
                $"`{graph}`", $"{run["edges"]:N0}", $"{run.PeakBytes / (1 << 20):N0}", $"{cluster.Master.PeakBytes >> 20}");
        }
    }
}
