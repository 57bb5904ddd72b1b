using System.CommandLine;
using System.Diagnostics;

namespace BspGraph.Benchmarks;

/// <summary>From a file in the page cache to a ready graph, on 2 threads: against GVE-Louvain, by format, and by size.</summary>
internal sealed class LoadingBenchmark(Product product, WorkFolder folder, int rounds)
{
    private static readonly string[] Formats = ["txt.gz", "txt.zst", "mtx", "graph", "parquet", "bin", "bspg"];

    public static Command Create()
    {
        Option<string> product = Product.CreateOption();
        var graph = new Option<string>("--graph")
        {
            Description = "An edge list or a generator, of about 10 million edges.",
            DefaultValueFactory = _ => "planted:n=1048576,degree=20",
        };
        var peer = new Option<string>("--gve-louvain")
        {
            Description = "The executable, built for 2 threads and one repetition.",
        };
        var small = new Option<int>("--small")
        {
            Description = "The vertices of the smaller graph.",
            DefaultValueFactory = _ => 100_000,
        };
        var rounds = new Option<int>("--rounds") { DefaultValueFactory = _ => 5 };
        var command = new Command("loading", "Loading times by format and by size.") { product, graph, peer, small, rounds };
        command.SetAction(parse =>
        {
            using var folder = new WorkFolder();
            var benchmark = new LoadingBenchmark(new Product(parse.GetRequiredValue(product)), folder, parse.GetValue(rounds));
            benchmark.CompareFormats(parse.GetRequiredValue(graph), parse.GetValue(peer));
            benchmark.CompareSizes(parse.GetValue(small));
        });
        return command;
    }

    /// <summary>Reads a file and does nothing with it: the least that any loader could take.</summary>
    private static double BareRead(string path)
    {
        var clock = Stopwatch.StartNew();
        using FileStream file = File.OpenRead(path);
        file.CopyTo(Stream.Null, 1 << 17);
        return clock.Elapsed.TotalSeconds;
    }

    private void CompareFormats(string graph, string? peer)
    {
        string[] files =
            [File.Exists(graph) ? graph : Convert(graph, "g.txt"), .. Formats.Select(format => Convert(graph, $"g.{format}"))];
        List<Summary>[] loads = [.. files.Select(_ => new List<Summary>())];
        List<double> peerLoads = [];
        for (int round = 0; round < rounds; round++)
        {
            Array.ForEach([.. files.Zip(loads)], pair => pair.Second.Add(Load(pair.First)));
            if (peer is not null)
            {
                peerLoads.Add(PeerLoad(peer, graph));
            }
        }

        Console.WriteLine($"{loads[0][0]["edges"]:N0} edges; medians of {rounds} runs");
        MarkdownTable.Start("File", "MB", "Load, s", "Bare read, s", "Peak, MB");
        foreach ((string file, List<Summary> runs) in files.Zip(loads))
        {
            MarkdownTable.Row(
                Path.GetFileName(file),
                $"{new FileInfo(file).Length / 1e6:F0}",
                $"{runs.Select(run => run["seconds.load"]).Median():F3}",
                $"{runs.Select(_ => BareRead(file)).Median():F3}",
                $"{runs.Select(run => run["peak_bytes"]).Median() / 1e6:F0}");
        }

        if (peer is not null)
        {
            double ours = loads[0].Select(run => run["seconds.load"]).Median();
            Console.WriteLine(
                $"\nEdge list / GVE-Louvain's loading: {ours:F2} s / {peerLoads.Median():F2} s = {ours / peerLoads.Median():F3}");
        }
    }

    /// <summary>
    /// The peer reads only Matrix Market. A copy beside the edge list has the same order of lines, so it goes first.
    /// </summary>
    private double PeerLoad(string peer, string graph)
    {
        string beside = Path.ChangeExtension(graph, ".mtx");
        Sample sample = PeerPrograms.Gve(peer, File.Exists(beside) ? beside : folder.PathOf("g.mtx"));
        return sample.Whole - sample.Compute;
    }

    private void CompareSizes(int vertices)
    {
        string[] files =
            [.. new[] { vertices, 10 * vertices }.Select(count => Convert($"planted:n={count},degree=20", $"{count}.txt"))];
        Summary[][] runs = [.. Enumerable.Range(0, rounds).Select(_ => Array.ConvertAll(files, Load))];
        MarkdownTable.Start("Figure", "Small", "Large", "Ratio");
        foreach (string figure in (string[])["edges", "seconds.load", "peak_bytes"])
        {
            double small = runs.Select(run => run[0][figure]).Median();
            double large = runs.Select(run => run[1][figure]).Median();
            MarkdownTable.Row(figure, $"{small:#,0.###}", $"{large:#,0.###}", $"{large / small:F1}");
        }
    }

    private Summary Load(string file) => product.Run("info", file, "--threads", "2");

    private string Convert(string graph, string name)
    {
        product.Run("convert", graph, folder.PathOf(name));
        return folder.PathOf(name);
    }
}
