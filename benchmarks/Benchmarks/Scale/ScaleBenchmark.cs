using System.CommandLine;

namespace BspGraph.Benchmarks;

/// <summary>Louvain from the smallest graph to the largest: start-up, time per edge, and memory per worker.</summary>
internal static class ScaleBenchmark
{
    public static Command Create()
    {
        Option<string> product = Product.CreateOption();
        var tiny = new Argument<string>("tiny") { Description = "A tiny graph, such as karate, for the start-up time." };
        var huge = new Option<string>("--huge") { Description = "A graph to run once embedded and once on 16 workers." };
        var command = new Command("scale", "Start-up, time per edge, and memory.") { tiny, product, huge };
        command.SetAction(parse =>
        {
            var executable = new Product(parse.GetRequiredValue(product));
            MeasureStart(executable, parse.GetRequiredValue(tiny));
            MeasureGrowth(executable, parse.GetValue(huge));
            MasterMemory.Print(executable, "rgg:n=65536", "rgg:n=1048576", "rgg:n=4194304", "rgg:n=16777216");
        });
        return command;
    }

    private static void MeasureStart(Product product, string graph)
    {
        using var folder = new WorkFolder();
        string empty = Path.Combine(
            AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "BspGraph.Empty.exe" : "BspGraph.Empty");
        (double Empty, double Ours)[] rounds = [.. Enumerable.Range(0, 21).Select(_ => (
            Execution.Of(empty).Seconds,
            Execution.Of(product.Path, "run", "louvain", graph, "-o", folder.PathOf("result.tsv")).Seconds))];
        (double runtime, double ours) =
            (rounds.Select(round => round.Empty).Median(), rounds.Select(round => round.Ours).Median());
        Console.WriteLine(
            $"A whole run: {ours * 1000:F0} ms; an empty .NET program: {runtime * 1000:F0} ms; ratio {ours / runtime:F2}");
    }

    private static void MeasureGrowth(Product product, string? huge)
    {
        const string Large = "rgg:n=16777216";
        MarkdownTable.Start(
            "Graph", "Workers", "Edges", "Load, s", "Compute, s", "ns per edge", "Peak per worker, MiB", "Modularity");
        Summary small = Print(
            "rgg:n=1048576", "embedded", [.. Enumerable.Range(0, 5).Select(_ => product.Run("run", "louvain", "rgg:n=1048576"))]);
        Summary large = Print(Large, "embedded", product.Run("run", "louvain", Large));
        Summary one = OnWorkers(Large, 1);
        Summary four = OnWorkers(Large, 4);
        if (huge != null)
        {
            Print(huge, "embedded", product.Run("run", "louvain", huge));
            OnWorkers(huge, 16);
        }

        Console.WriteLine($"\nTime per edge, 2^24 vertices against 2^20: {TimePerEdge(large) / TimePerEdge(small):F2}");
        Console.WriteLine($"Greatest peak of 4 workers against one worker's: {four.PeakBytes / one.PeakBytes:F2}");

        Summary OnWorkers(string graph, int workers) =>
            Print(graph, $"{workers}", product.Run("run", "louvain", graph, "--workers", $"{workers}"));
    }

    private static double TimePerEdge(Summary run) => run.Compute / run["edges"];

    /// <summary>Prints the run with the median compute time, and returns it.</summary>
    private static Summary Print(string graph, string workers, params Summary[] runs)
    {
        Summary run = runs.OrderBy(run => run.Compute).ElementAt(runs.Length / 2);
        MarkdownTable.Row(
            $"`{graph}`", workers, $"{run["edges"]:N0}", $"{run["seconds.load"]:F1}", $"{run.Compute:F2}",
            $"{TimePerEdge(run) * 1e9:F0}", $"{run.PeakBytes / (1 << 20):N0}", $"{run["result.modularity"]:F4}");
        return run;
    }
}
