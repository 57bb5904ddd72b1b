using System.CommandLine;
using System.Globalization;

namespace BspGraph.Benchmarks;

/// <summary>
/// <c>boundary</c> against METIS, and <c>hierarchy</c> against the partitioners that ignore the domains, with 8 parts.
/// </summary>
internal sealed class PartitionBenchmark(Product product, string gpmetis, int runs, WorkFolder folder)
{
    private const int Parts = 8;

    // 2 zones, 2 racks in each and 2 workers in each rack.
    private static readonly string Domains =
        string.Join(',', Enumerable.Range(0, Parts).Select(worker => $"zone{worker / 4}/rack{worker / 2}/node{worker}"));

    public static Command Create()
    {
        Option<string> product = Product.CreateOption();
        var gpmetis = new Option<string>("--gpmetis")
        {
            Description = "METIS's executable.",
            DefaultValueFactory = _ => "gpmetis",
        };
        var runs = new Option<int>("--runs")
        {
            Description = "Times are the median of so many runs.",
            DefaultValueFactory = _ => 3,
        };
        var graphs = new Argument<string[]>("graphs") { Description = "Undirected graphs.", Arity = ArgumentArity.OneOrMore };
        var command = new Command("partitioners", "Boundary volume and time beside METIS's.") { graphs, product, gpmetis, runs };
        command.SetAction(parse =>
        {
            using var folder = new WorkFolder();
            var executable = new Product(parse.GetRequiredValue(product));
            var benchmark = new PartitionBenchmark(executable, parse.GetRequiredValue(gpmetis), parse.GetValue(runs), folder);
            benchmark.Run(parse.GetRequiredValue(graphs));
        });
        return command;
    }

    private static int TreeCost(int first, int second) => first / 4 != second / 4 ? 100 : first / 2 != second / 2 ? 10 : 1;

    private static int[] ReadParts(IEnumerable<string> lines) =>
        [.. lines.Select(line => int.Parse(line.AsSpan(line.LastIndexOf('\t') + 1), CultureInfo.InvariantCulture))];

    private void Run(string[] graphs)
    {
        MarkdownTable.Start(
            "Graph", "Partitioner", "Volume", "Against METIS", "Edges against the mean", "Seconds", "Against METIS");
        List<string[]> treeRows = [];
        foreach (string path in graphs)
        {
            product.Run("convert", path, folder.PathOf("plain.graph"), "--unweighted");
            var graph = MetisGraph.Read(folder.PathOf("plain.graph"));
            Outcome metis = RunMetis(graph);
            long metisVolume = graph.Volume(metis.Parts, (_, _) => 1);
            void Print(string name, Outcome outcome)
            {
                long volume = graph.Volume(outcome.Parts, (_, _) => 1);
                MarkdownTable.Row(
                    Path.GetFileName(path), name, $"{volume:N0}", $"{(double)volume / metisVolume:F2}",
                    graph.Balance(outcome.Parts, Parts), $"{outcome.Seconds:F2}", $"{outcome.Seconds / metis.Seconds:F2}");
            }

            Outcome boundary = Plan(path, "boundary", runs, threads: 1);
            Print("METIS", metis);
            Print("boundary, 1 thread", boundary);
            Print("boundary, 2 threads", Plan(path, "boundary", runs, threads: 2));
            Print("boundary, 8 workers", RunOnWorkers(path));

            // Over all placements, each pair of parts meets each link equally often.
            double atRandom =
                graph.Volume(boundary.Parts, (_, _) => 1) * Enumerable.Range(1, Parts - 1).Average(peer => TreeCost(0, peer));
            long hash = graph.Volume(Plan(path, "hash", 1, threads: 1).Parts, TreeCost);
            long hierarchy = graph.Volume(Plan(path, "hierarchy", 1, threads: 1).Parts, TreeCost);
            treeRows.Add([
                Path.GetFileName(path), $"{hash:N0}", $"{atRandom:N0}", $"{hierarchy:N0}",
                $"{(double)hierarchy / hash:F3}", $"{hierarchy / atRandom:F2}"]);
        }

        MarkdownTable.Start("Graph", "hash", "boundary, placed at random", "hierarchy", "Against hash", "Against boundary");
        treeRows.ForEach(MarkdownTable.Row);
    }

    private Outcome RunMetis(MetisGraph graph)
    {
        string path = folder.PathOf("weighted.graph");
        graph.WriteWithDegrees(path);
        double seconds = Enumerable.Range(0, runs)
            .Select(_ => Execution.Of(gpmetis, "-objtype=vol", "-ufactor=50", path, $"{Parts}"))
            .Select(run => run.Number(@"Partitioning:\s+([\d.]+)"))
            .Median();
        return new Outcome(ReadParts(File.ReadLines($"{path}.part.{Parts}")), seconds);
    }

    private Outcome Plan(string path, string partitioner, int times, int threads) => Measure(times, saved =>
    {
        Summary plan = product.Run(
            "plan", path, "--workers", $"{Parts}", "--domains", Domains, "--partitioner", partitioner, "--threads", $"{threads}",
            "--save-partition", saved);
        return plan.Json.GetProperty("partitioners")[0].GetProperty("partition_seconds").GetDouble();
    });

    /// <summary>What partitioning and moving the graph add to the load time of real worker processes.</summary>
    private Outcome RunOnWorkers(string path)
    {
        string[] run = ["run", "pagerank", path, "--iterations", "1", "--workers", $"{Parts}"];
        double LoadSeconds(params string[] flags) => product.Run([.. run, .. flags])["seconds.load"];
        return Measure(runs, saved => LoadSeconds("--partitioner", "boundary", "--save-partition", saved) - LoadSeconds());
    }

    private Outcome Measure(int times, Func<string, double> partitionInto)
    {
        string saved = folder.PathOf("parts.tsv");
        double seconds = Enumerable.Range(0, times).Select(_ => partitionInto(saved)).Median();
        return new Outcome(ReadParts(File.ReadLines(saved).Skip(1)), seconds);
    }

    private sealed record Outcome(int[] Parts, double Seconds);
}
