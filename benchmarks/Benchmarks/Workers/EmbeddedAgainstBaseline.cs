namespace BspGraph.Benchmarks;

/// <summary>One process of 2 threads, side by side with another build's.</summary>
internal sealed class EmbeddedAgainstBaseline(Product product, Product baseline, WorkFolder folder, int rounds)
{
    // A start is short, and so is noisier than the other runs.
    private const int StartsPerRound = 5;

    private static readonly string[] Programs = ["louvain", "leiden", "lpa", "pagerank", "wcc", "bfs", "sssp", "cdlp", "lcc"];

    public void Print(string[] graphs)
    {
        string[] sources = Array.ConvertAll(graphs, FindSource);
        var table = new RatioTable(
            $"One process of 2 threads: {product.Path} / {baseline.Path}",
            RatioTable.Loading, RatioTable.Compute, RatioTable.Whole, RatioTable.Peak);
        foreach (string program in Programs)
        {
            foreach ((string graph, string source) in graphs.Zip(sources))
            {
                Compare(table, program, graph, rounds, program is "bfs" or "sssp" ? ["--source", source] : []);
            }

            table.AddMeans($"{program}, geometric mean");
        }

        foreach (string graph in graphs)
        {
            baseline.Run("convert", graph, $"{graph}.bspg");
            Compare(table, "wcc", $"{graph}.bspg", rounds);
        }

        table.AddMeans(".bspg, geometric mean");
        File.WriteAllText(folder.PathOf("two-triangles.txt"), "0 1\n1 2\n2 0\n2 3\n3 4\n4 5\n5 3\n");
        Compare(table, "louvain", folder.PathOf("two-triangles.txt"), StartsPerRound * rounds);
    }

    private string FindSource(string graph)
    {
        using var edges = new EdgeListCopy(product, graph);
        return edges.FindBusyVertex();
    }

    private void Compare(RatioTable table, string program, string graph, int count, params string[] flags)
    {
        var check = new ResultCheck(folder);
        string[] command = ["run", program, graph, "--threads", "2", .. flags];
        Summary[][] runs =
            Rounds.Interleave<Summary>(count, () => check.Run(product, command), () => check.Run(baseline, command));
        table.Add($"{program}, {Path.GetFileName(graph)}", runs[0], runs[1]);
    }
}
