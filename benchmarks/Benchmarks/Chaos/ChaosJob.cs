namespace BspGraph.Benchmarks;

/// <summary>A built-in program on a small graph, and how a cluster is to run it.</summary>
/// <param name="Run">The arguments that decide the result.</param>
/// <param name="Placement">Those that must not change it.</param>
internal sealed record ChaosJob(string[] Run, string[] Placement)
{
    // Each is just long enough to be struck. With the usual bound, so small a graph would be gathered on one worker at once.
    private static readonly string[] _runs =
    [
        "louvain rgg:n=8000,extra=5 --gather-limit 2000",
        "leiden planted:n=5000,mixing=0.3 --gather-limit 2000",
        "lpa planted:n=35000,mixing=0.3",
        "fluidc planted:n=35000,mixing=0.3 --k 20",
        "demon planted:n=4000,mixing=0.2",
        "minivite rgg:n=20000,extra=5",
        "pagerank kronecker:scale=11 --iterations 150",
        "cdlp planted:n=2000,mixing=0.3 --iterations 100",
        "bfs rgg:n=30000 --source 0",
        "sssp rgg:n=10000,weights=euclidean --source 0",
        "wcc rgg:n=15000",
        "lcc kronecker:scale=13",
        "betweenness planted:n=300,mixing=0.2",
    ];

    public bool HasCheckpoints => Placement[1] != "0";

    public static IEnumerable<string> Programs => _runs.Select(run => run.Split(' ')[0]);

    public static ChaosJob Draw(string program, Random random) => new(
        ["run", .. _runs.Select(run => run.Split(' ')).Single(run => run[0] == program)],
        [
            "--checkpoint-every", Pick(random, "2", "5", "10", "20", "0"),
            "--partitioner", Pick(random, "range", "balanced", "hash", "boundary", "hierarchy"),
            "--scheme", Pick(random, "direct", "pairwise", "collective", "one-sided", "ring", "master"),
        ]);

    public override string ToString() => string.Join(' ', [.. Run[1..], .. Placement]);

    private static string Pick(Random random, params string[] choices) => choices[random.Next(choices.Length)];
}
