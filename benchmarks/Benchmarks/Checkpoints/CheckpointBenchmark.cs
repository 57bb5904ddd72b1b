using System.CommandLine;
using System.Globalization;
using System.Text.RegularExpressions;

namespace BspGraph.Benchmarks;

/// <summary>
/// One long job on a master and two workers, with checkpoints at their default spacing and with none. The ratio of the two times
/// holds all of the cost and all of the machine's noise; the workers' own clocks give the cost's direct part without the noise.
/// </summary>
internal static class CheckpointBenchmark
{
    private const int TrialIterations = 50;

    public static Command Create()
    {
        Option<string> product = Product.CreateOption();
        var graph = new Option<string>("--graph") { Description = "What to run on.", DefaultValueFactory = _ => "rgg:n=2097152" };
        var seconds = new Option<int>("--seconds")
        {
            Description = "How long each of the two runs should take.",
            DefaultValueFactory = _ => 50,
        };
        var program = new Option<string>("--program")
        {
            Description = "Run this to its end, in place of a PageRank of that length.",
        };
        var storage = new Option<string>("--checkpoint-dir")
        {
            Description = "The storage to try. Default: the temporary folder.",
        };
        var command = new Command("checkpoints", "What checkpoints cost a long job at their default spacing.")
        {
            product, graph, seconds, program, storage,
        };
        command.SetAction(parse => Run(
            new Product(parse.GetRequiredValue(product)),
            parse.GetRequiredValue(graph),
            parse.GetValue(seconds),
            parse.GetValue(program),
            parse.GetValue(storage)));
        return command;
    }

    private static int Run(Product product, string graph, int seconds, string? program, string? storage)
    {
        using var folder = new WorkFolder();
        using var cluster = new LoopbackCluster(product, folder, "--checkpoint-dir", storage ?? folder.PathOf("checkpoints"));
        string[] job = program is null ? PageRank(TrialIterations) : ["run", program, graph];
        if (program is null)
        {
            Summary trial = product.Run([.. job, .. cluster.Flags, "--checkpoint-every", "0"]);
            job = PageRank((int)Math.Ceiling(TrialIterations * seconds / trial.Compute));
        }

        Summary without = product.Run([.. job, .. cluster.Flags, "--checkpoint-every", "0"]);
        Summary with = product.Run([.. job, .. cluster.Flags]);
        string[] metrics = Array.ConvertAll(cluster.Workers, cluster.MetricsOf);
        double count = Values("bspgraph_checkpoints_total").Max(), held = Values("bspgraph_checkpoint_time_seconds_total").Max();
        if (count == 0)
        {
            Console.Error.WriteLine($"The job took {with.Compute:F1} s, and ended before its first checkpoint. Make it longer.");
            return 1;
        }

        double mebibytes = Values("bspgraph_checkpoint_written_bytes_total").Sum() / count / (1 << 20);
        MarkdownTable.Start(
            "Job", "Without, s", "With, s", "Ratio", "Checkpoints", "MiB each", "In checkpoints, s", "Share of the job");
        MarkdownTable.Row(
            string.Join(' ', job[1..]), $"{without.Compute:F1}", $"{with.Compute:F1}", $"{with.Compute / without.Compute:F3}",
            $"{count}", $"{mebibytes:F1}", $"{held:F2}", $"{100 * held / with.Compute:F1}%");
        return 0;

        string[] PageRank(int iterations) => ["run", "pagerank", graph, "--iterations", $"{iterations}"];

        IEnumerable<double> Values(string name) => metrics
            .Select(text => Regex.Match(text, $@"^{name}{{.*}} (\S+)", RegexOptions.Multiline).Groups[1].Value)
            .Select(value => double.Parse(value, CultureInfo.InvariantCulture));
    }
}
