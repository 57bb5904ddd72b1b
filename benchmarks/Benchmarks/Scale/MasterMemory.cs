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
            string token = Guid.NewGuid().ToString();
            File.WriteAllText(folder.PathOf("token"), token);
            Dictionary<string, string> environment = new() { ["TMPDIR"] = folder.Root, ["BSPGRAPH_TOKEN"] = token };
            Service Start(params string[] words) => new Service(words[0], [product.Path, .. words], environment).Start();

            using Service master = Start("master", "--listen", "127.0.0.1:0");
            string address = master.Await(@"listens on (\S+/),");
            string[] worker = ["worker", "--master", address, "--threads", $"{Math.Max(1, Environment.ProcessorCount / 2)}"];
            using Service first = Start(worker), second = Start(worker);
            Summary run = product.Run(
                "run", "louvain", graph, "-o", folder.PathOf("result.tsv"),
                "--master", address, "--workers", "2", "--token-file", folder.PathOf("token"));
            MarkdownTable.Row($"`{graph}`", $"{run["edges"]:N0}", $"{run.PeakBytes / (1 << 20):N0}", $"{master.PeakBytes >> 20}");
        }
    }
}
