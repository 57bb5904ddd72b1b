using System.CommandLine;
using System.Text.Json;

namespace BspGraph.Benchmarks;

/// <summary>
/// What plan predicts for PageRank, after calibrate, against real runs. It fails if the bytes are off by over 10%.
/// </summary>
internal sealed class CostModelBenchmark(Product product, string graph, string partitioner, string[] schemes)
{
    private const string Iterations = "20";

    private static readonly int[] WorkerCounts = [2, 4, 8, 12];

    public static Command Create()
    {
        Option<string> product = Product.CreateOption();
        var graph = new Argument<string>("graph") { Description = "A file or a generator." };
        var partitioner = new Option<string>("--partitioner") { DefaultValueFactory = _ => "balanced" };
        var schemes = new Option<string>("--schemes") { DefaultValueFactory = _ => "direct,ring,master" };
        var megabits = new Option<int?>("--megabits")
        {
            Description =
                "Run between network namespaces, on links of this many Mbit/s, and not over loopback. Needs root and iproute2.",
        };
        var command = new Command("cost-model", "plan's bytes and times against PageRank on 2, 4, 8 and 12 workers.")
        {
            graph, product, partitioner, schemes, megabits,
        };
        command.SetAction(parse =>
        {
            var executable = new Product(parse.GetRequiredValue(product));
            var benchmark = new CostModelBenchmark(
                executable, parse.GetRequiredValue(graph), parse.GetRequiredValue(partitioner),
                parse.GetRequiredValue(schemes).Split(','));
            using SlowCluster? cluster = parse.GetValue(megabits) is { } rate
                ? new SlowCluster(executable, WorkerCounts.Max(), rate)
                : null;
            return benchmark.Run(arguments => cluster?.Run(arguments) ?? executable.Run(arguments)) ? 0 : 1;
        });
        return command;
    }

    private bool Run(Func<string[], Summary> onWorkers)
    {
        Summary link = onWorkers(["calibrate", "--workers", "2"]);
        Console.WriteLine(
            $"calibrate: {link["latency_ms"]:F3} ms, {link["ms_per_mib"]:F2} ms per MiB. All figures are per superstep.");
        MarkdownTable.Start(
            "Workers", "Scheme", "Measured MiB", "Bytes, plan / measured", "Classic, ms", "Links at once, ms", "Measured, ms",
            "Memory, plan / measured");
        bool close = true;
        foreach ((int workers, string scheme) in WorkerCounts.SelectMany(workers => schemes.Select(scheme => (workers, scheme))))
        {
            string[] layout = [graph, "--workers", $"{workers}", "--partitioner", partitioner, "--scheme", scheme];
            Summary plan = product.Run(
                ["plan", .. layout, "--latency-ms", $"{link["latency_ms"]}", "--ms-per-mib", $"{link["ms_per_mib"]}"]);
            Summary run = onWorkers(
                ["run", "pagerank", .. layout, "--iterations", Iterations, "--threads", "1", "--checkpoint-every", "0"]);
            close &= Print(plan, run);
        }

        return close;
    }

    private static bool Print(Summary plan, Summary run)
    {
        JsonElement candidate = plan.Json.GetProperty("partitioners")[0];
        JsonElement cost = candidate.GetProperty("schemes")[0];
        double Predicted(string key) =>
            1000 * (candidate.GetProperty("compute_seconds").GetDouble() + cost.GetProperty(key).GetDouble());

        double bytes = run["network_bytes"] / run["supersteps"];
        double ratio = cost.GetProperty("network_bytes").GetDouble() / bytes;
        MarkdownTable.Row(
            $"{run["workers"]}", cost.GetProperty("scheme").GetString()!, $"{bytes / (1 << 20):F2}", $"{ratio:F3}",
            $"{Predicted("seconds"):F1}", $"{Predicted("overlapped_seconds"):F1}", $"{1000 * run.Compute / run["supersteps"]:F1}",
            $"{plan.PeakBytes / run.PeakBytes:F2}");
        return Math.Abs(ratio - 1) <= 0.1;
    }
}
