using System.CommandLine;

namespace BspGraph.Benchmarks;

/// <summary>
/// The program minivite beside miniVite itself, on the same files and 2 cores. It fails if their outputs differ.
/// </summary>
internal static class MiniViteBenchmark
{
    public static Command Create()
    {
        Option<string> product = Product.CreateOption();
        var graphs = new Argument<string[]>("graphs")
        {
            Description = "Graphs in miniVite's format (.bin). Any other is converted first.",
            Arity = ArgumentArity.OneOrMore,
        };
        var peer = new Option<string>("--minivite")
        {
            Description = "miniVite's executable, which Open MPI's mpirun starts.",
            Required = true,
        };
        var rounds = new Option<int>("--rounds") { DefaultValueFactory = _ => 3 };
        var threadsOnly = new Option<bool>("--threads-only")
        {
            Description = "Leave out 2 ranks, which take miniVite minutes on large graphs.",
        };
        var command = new Command("minivite", "Against miniVite: 2 threads, and 2 workers against 2 ranks.")
        {
            graphs, product, peer, rounds, threadsOnly,
        };
        command.SetAction(parse =>
        {
            using var folder = new WorkFolder();
            var executable = new Product(parse.GetRequiredValue(product));
            bool agree = true;
            MarkdownTable.Start(
                "Graph", "On", "Figure", "Iterations", "Same output", "miniVite, s", "BspGraph, s", "Times faster");
            foreach (string graph in parse.GetRequiredValue(graphs))
            {
                string file = graph.EndsWith(".bin", StringComparison.Ordinal) ? graph : folder.PathOf("graph.bin");
                if (file != graph)
                {
                    executable.Run("convert", graph, file);
                }

                foreach (int ranks in parse.GetValue(threadsOnly) ? (int[])[1] : [1, 2])
                {
                    agree &= Print(Path.GetFileName(graph), ranks, [.. Enumerable.Range(0, Math.Max(1, parse.GetValue(rounds)))
                        .Select(_ => (Theirs(parse.GetRequiredValue(peer), file, ranks), Ours(executable, file, ranks)))]);
                }
            }

            return agree ? 0 : 1;
        });
        return command;
    }

    private static Output Ours(Product product, string file, int ranks)
    {
        string[] layout = ranks == 1 ? ["--threads", "2"] : ["--workers", "2", "--threads", "1"];
        Summary run = product.Run(["run", "minivite", file, .. layout]);
        return new Output(run["result.minivite_modularity"], run["result.iterations"], run.Compute);
    }

    private static Output Theirs(string miniVite, string file, int ranks)
    {
        var run = Execution.Of(
            "mpirun", "--allow-run-as-root", "--oversubscribe", "--bind-to", "none", "-n", $"{ranks}", "-x",
            $"OMP_NUM_THREADS={2 / ranks}",
            miniVite, "-f", file);
        return new Output(
            run.Number(@"#Iterations: (\S+),"), run.Number(@"#Iterations: \S+, (\d+)"),
            run.Number(@"Average total time .*: (\S+),"));
    }

    private static bool Print(string graph, int ranks, (Output Theirs, Output Ours)[] rounds)
    {
        bool agree = rounds.All(round =>
            Math.Abs(round.Theirs.Figure - round.Ours.Figure) <= 5e-7 && round.Theirs.Iterations == round.Ours.Iterations);
        (double theirs, double ours) =
            (rounds.Select(round => round.Theirs.Seconds).Median(), rounds.Select(round => round.Ours.Seconds).Median());
        MarkdownTable.Row(
            graph, ranks == 1 ? "2 threads" : "2 processes", $"{rounds[0].Ours.Figure:F6}", $"{rounds[0].Ours.Iterations}",
            agree ? "yes" : "no", $"{theirs:F2}", $"{ours:F3}", $"{theirs / ours:F1}");
        return agree;
    }

    private sealed record Output(double Figure, double Iterations, double Seconds);
}
