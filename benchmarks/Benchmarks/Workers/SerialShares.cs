namespace BspGraph.Benchmarks;

/// <summary>The share of a worker's work that only one thread can do, which bounds what more cores would gain.</summary>
internal static class SerialShares
{
    private static readonly string[] Programs = ["louvain", "pagerank", "lcc"];
    private static readonly string[] Phases = ["load", "compute"];

    public static void Print(Product product, WorkFolder data, string[] graphs, int rounds)
    {
        string[][] twins = Array.ConvertAll(graphs, graph => new[] { graph, CopyWithTextIds(product, graph) });
        using var cluster = new StandingCluster(product, data);
        Console.WriteLine("\nThe worse worker's serial share, on 2 workers of 1 thread");
        MarkdownTable.Start("Run", "Loading, integer ids", "Compute, integer ids", "Loading, text ids", "Compute, text ids");
        foreach (string program in Programs)
        {
            List<double[]> rows = [];
            foreach (string[] files in twins)
            {
                Summary[][] runs = Rounds.Interleave<Summary>(
                    rounds, () => product.Run(cluster.Job(program, files[0])), () => product.Run(cluster.Job(program, files[1])));
                rows.Add([.. runs.SelectMany(ofFile => Phases.Select(phase => MedianOfWorst(ofFile, phase)))]);
                MarkdownTable.Row([$"{program}, {Path.GetFileName(files[0])}", .. rows[^1].Select(share => $"{share:P1}")]);
            }

            IEnumerable<double> means = rows[0].Select((_, column) => rows.Select(row => row[column]).GeometricMean());
            MarkdownTable.Row([$"**{program}, geometric mean**", .. means.Select(mean => $"**{mean:P1}**")]);
        }
    }

    private static double MedianOfWorst(Summary[] runs, string phase) =>
        runs.Select(run => run.Workers.Max(worker => worker[$"serial_share.{phase}"])).Median();

    private static string CopyWithTextIds(Product product, string graph)
    {
        using var edges = new EdgeListCopy(product, graph);
        return edges.WriteWithTextIds();
    }
}
