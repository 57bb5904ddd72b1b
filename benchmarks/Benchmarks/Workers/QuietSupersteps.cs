namespace BspGraph.Benchmarks;

/// <summary>What a superstep costs on many workers when only one vertex has anything to say.</summary>
internal static class QuietSupersteps
{
    private const int Workers = 32;
    private const int Edges = 320;

    public static void Print(WorkFolder folder, IEnumerable<Product> products)
    {
        string path = folder.PathOf("a-long-path.txt");
        File.WriteAllLines(path, Enumerable.Range(0, Edges).Select(vertex => $"{vertex} {vertex + 1}"));
        Console.WriteLine($"\nbfs along a path on {Workers} workers");
        MarkdownTable.Start("Executable", "Supersteps", "Batches per superstep");
        var check = new ResultCheck(folder);
        foreach (Product product in products)
        {
            Summary run = check.Run(product, "run", "bfs", path, "--source", "0", "--workers", $"{Workers}", "--threads", "1");
            long batches = run.Workers.Sum(worker =>
                worker.Json.GetProperty("sent_batches").EnumerateArray().Sum(count => count.GetInt64()));
            MarkdownTable.Row(product.Path, $"{run["supersteps"]}", $"{batches / run["supersteps"]:F1}");
        }
    }
}
