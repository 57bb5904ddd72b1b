using System.CommandLine;

namespace BspGraph.Benchmarks;

/// <summary>
/// The built-in programs against the same code as a plug-in. The plug-in is a plain Release build of the programs' own assembly,
/// so like any user's it is not compiled ahead of time.
/// </summary>
internal static class PluginBenchmark
{
    private static readonly string[][] _programs = [["pagerank", "--iterations", "100"], ["louvain"], ["cdlp"], ["wcc"]];

    public static Command Create()
    {
        Option<string> executable = Product.CreateOption();
        var graph = new Option<string>("--graph")
        {
            Description = "A file or a generator.",
            DefaultValueFactory = _ => "kronecker:scale=20",
        };
        var runs = new Option<int>("--runs") { Description = "Runs of each side, interleaved.", DefaultValueFactory = _ => 5 };
        var command = new Command("plugin", "Compute time of programs as a plug-in, against built in.")
        {
            executable, graph, runs,
        };
        command.SetAction(
            parse => Run(new Product(parse.GetRequiredValue(executable)), parse.GetRequiredValue(graph), parse.GetValue(runs)));
        return command;
    }

    private static void Run(Product product, string graph, int runs)
    {
        using var folder = new WorkFolder();
        string plugin = folder.PathOf("Plugin.dll");
        File.Copy(Path.Combine(AppContext.BaseDirectory, "BspGraph.Programs.dll"), plugin);
        string loaded = folder.PathOf("graph.bspg");
        product.Run("convert", graph, loaded);

        MarkdownTable.Start("Program", "Built in, s", "Plug-in, s", "Ratio");
        List<double> ratios = [];
        foreach (string[] program in _programs)
        {
            Summary Once(string output, params string[] flags) =>
                product.Run(["run", program[0], loaded, .. program[1..], "-o", folder.PathOf(output), .. flags]);

            (Summary BuiltIn, Summary Plugin)[] pairs =
                [.. Enumerable.Range(0, runs).Select(_ => (Once("built-in.tsv"), Once("plugin.tsv", "--plugin", plugin)))];
            if (!pairs[0].Plugin.Json.TryGetProperty("plugin", out _)
                || !File.ReadLines(folder.PathOf("built-in.tsv")).SequenceEqual(File.ReadLines(folder.PathOf("plugin.tsv"))))
            {
                throw new InvalidOperationException($"The plug-in's {program[0]} did not run, or gave another result.");
            }

            double builtIn = pairs.Select(pair => pair.BuiltIn.Compute).Median();
            double plugged = pairs.Select(pair => pair.Plugin.Compute).Median();
            ratios.Add(plugged / builtIn);
            MarkdownTable.Row(string.Join(' ', program), $"{builtIn:F3}", $"{plugged:F3}", $"{ratios[^1]:F2}");
        }

        MarkdownTable.Row("geometric mean", "", "", $"{ratios.GeometricMean():F2}");
    }
}
