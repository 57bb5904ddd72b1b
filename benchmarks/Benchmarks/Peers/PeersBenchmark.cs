using System.CommandLine;
using System.Globalization;

namespace BspGraph.Benchmarks;

/// <summary>
/// BspGraph against hand-written C++, and against itself with fewer threads. Each side has 2 cores.
/// </summary>
internal sealed class PeersBenchmark(Product product, Func<string, string?> peer, WorkFolder folder)
{
    // The options with which these programs reach their peers' modularity.
    private static readonly string[] LeidenOptions = ["--iterations", "1"];
    private static readonly string[] LpaOptions = ["--ties", "least", "--tolerance", "0.001"];

    private static readonly (string Name, string[] Ours, string[] Theirs)[] Kernels =
    [
        ("pagerank", ["--iterations", "10"], ["--pr_mr", "10", "--pr_d", "0.85"]),
        ("wcc", [], []),
        ("bfs", ["--source", "0"], ["--bfs_source", "0"]),
        ("cdlp", ["--iterations", "10"], ["--cdlp_mr", "10"]),
    ];

    public static Command Create()
    {
        Option<string> product = Product.CreateOption();
        var graphs = new Argument<string[]>("graphs")
        {
            Description = "Path prefixes. PREFIX.txt is an edge list with the ids 0 to n − 1, and PREFIX.mtx the same graph.",
            Arity = ArgumentArity.OneOrMore,
        };
        var rounds = new Option<int>("--rounds") { DefaultValueFactory = _ => 5 };
        var kernelGraph =
            new Option<string>("--grape-graph") { Description = "The prefix to run libgrape-lite on; by default the first." };
        Option<string>[] peers =
        [
            new("--gve-louvain") { Description = "The executable, built for 2 threads and one repetition." },
            new("--gve-leiden") { Description = "Likewise." },
            new("--gve-lpa") { Description = "Likewise." },
            new("--grape") { Description = "libgrape-lite's run_app." },
        ];
        var command = new Command(
            "peers", "Against whichever peers are given, interleaved.") { graphs, product, rounds, kernelGraph };
        Array.ForEach(peers, command.Options.Add);
        command.SetAction(parse =>
        {
            using var folder = new WorkFolder();
            string[] prefixes = parse.GetRequiredValue(graphs);
            new PeersBenchmark(new Product(parse.GetRequiredValue(product)), parse.GetValue<string>, folder)
                .Run(prefixes, parse.GetValue(kernelGraph) ?? prefixes[0], parse.GetValue(rounds));
        });
        return command;
    }

    private static void PrintRatio(
        string title, IEnumerable<Contest> contests, string ours, string[] theirs, Func<Sample, double> measure)
    {
        double[] ratios = [.. contests.Where(contest => contest.MedianOf(theirs[0]) != null).Select(contest =>
            measure(contest.MedianOf(ours)!) / theirs.Min(name => measure(contest.MedianOf(name)!)))];
        if (ratios.Length > 0)
        {
            MarkdownTable.Row(title, $"{ratios.GeometricMean():F2}", string.Join(", ", ratios.Select(ratio => $"{ratio:F2}")));
        }
    }

    private void Run(string[] graphs, string kernelGraph, int rounds)
    {
        MarkdownTable.Start("Graph", "Program", "Compute, s", "Whole run, s", "Modularity", "Peak bytes per edge");
        Contest[] contests = [.. graphs.Select(graph => RunCommunities(graph, rounds))];
        Contest[] kernels = peer("--grape") is { } grape ? [RunKernels(grape, kernelGraph, rounds)] : [];

        MarkdownTable.Start("Ratio", "Geometric mean", "By graph");
        PrintRatio("louvain compute / GVE-Louvain", contests, "louvain", ["GVE-Louvain"], sample => sample.Compute);
        PrintRatio("louvain text to result / GVE-Louvain load and run", contests, "louvain", ["GVE-Louvain"], sample =>
            sample.Whole);
        PrintRatio("leiden / GVE-Leiden", contests, "leiden", ["GVE-Leiden"], sample => sample.Compute);
        PrintRatio("lpa / GVE-LPA", contests, "lpa", ["GVE-LPA"], sample => sample.Compute);
        PrintRatio("louvain on 2 threads / 1", contests, "louvain", ["louvain, 1 thread"], sample => sample.Compute);
        foreach ((string name, _, _) in Kernels)
        {
            string[] variants = [$"libgrape-lite {name}", $"libgrape-lite {name} --opt"];
            PrintRatio($"{name} / libgrape-lite's faster variant", kernels, name, variants, sample => sample.Compute);
        }
    }

    private Contest RunCommunities(string graph, int rounds)
    {
        var contest = new Contest();
        contest.Enter("louvain", () => Ours("louvain", graph, "--threads", "2"));
        EnterGve("--gve-louvain", "GVE-Louvain");
        contest.Enter("louvain, 1 thread", () => Ours("louvain", graph, "--threads", "1"));
        if (EnterGve("--gve-leiden", "GVE-Leiden"))
        {
            contest.Enter("leiden", () => Ours("leiden", graph, ["--threads", "2", .. LeidenOptions]));
        }

        if (EnterGve("--gve-lpa", "GVE-LPA"))
        {
            contest.Enter("lpa", () => Ours("lpa", graph, ["--threads", "2", .. LpaOptions]));
        }

        contest.Run(Path.GetFileName(graph), rounds);
        return contest;

        bool EnterGve(string option, string name)
        {
            if (peer(option) is { } executable)
            {
                contest.Enter(name, () => PeerPrograms.Gve(executable, graph + ".mtx"));
            }

            return peer(option) != null;
        }
    }

    private Contest RunKernels(string grape, string graph, int rounds)
    {
        string vertices = folder.PathOf("vertices");
        int count = (int)product.Run("info", graph + ".txt")["vertices"];
        File.WriteAllLines(vertices, Enumerable.Range(0, count).Select(id => id.ToString(CultureInfo.InvariantCulture)));
        var contest = new Contest();
        foreach ((string name, string[] ours, string[] theirs) in Kernels)
        {
            contest.Enter(name, () => Ours(name, graph, ["--threads", "2", .. ours]));
            foreach (string[] variant in new string[][] { [name], [name, "--opt"] })
            {
                contest.Enter(
                    $"libgrape-lite {string.Join(' ', variant)}",
                    () => PeerPrograms.Grape(grape, graph + ".txt", vertices, folder, ["--application", .. variant, .. theirs]));
            }
        }

        contest.Run(Path.GetFileName(graph), rounds);
        return contest;
    }

    private Sample Ours(string program, string graph, params string[] options)
    {
        Summary summary = product.Run(["run", program, graph + ".txt", "-o", folder.PathOf("result.tsv"), .. options]);
        double modularity = summary.Json.GetProperty("result").TryGetProperty("modularity", out var figure)
            ? figure.GetDouble() : double.NaN;
        return new Sample(summary.Compute, summary.WallSeconds, modularity, summary.PeakBytes / summary["edges"]);
    }
}
