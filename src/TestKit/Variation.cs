namespace BspGraph.TestKit;

/// <summary>A way to run a program that must not change what it does.</summary>
/// <param name="Description">Completes "The second run was".</param>
/// <param name="Suspect">What a difference under this variation usually means.</param>
internal sealed record Variation(string Description, string Suspect)
{
    private const string Order =
        "Look for a dependence on the order of messages, such as a sum of doubles or taking the first of equals.";
    private const string Sharing =
        "Look for a field that vertices write, or a combiner or aggregator that is not exactly associative and commutative.";

    /// <summary>Those that change one thing come first: of several that differ equally early, the first is reported.</summary>
    public static IReadOnlyList<Variation> All { get; } =
    [
        new("the same as the first", "Look for a clock, a static field or System.Random; vertex.Random() is repeatable."),
        .. Enumerable.Range(1, 4).Select(seed => new Variation("with each inbox shuffled", Order) { ShuffleSeed = seed }),
        new("without the combiner", "Compute must make of all messages what it makes of their combination.") { Combines = false },
        new("without the combiner, and with each inbox shuffled", Order) { Combines = false, ShuffleSeed = 5 },
        new("on 4 threads", Sharing) { Threads = 4 },
        new("on 2 workers with the range partitioner", Sharing) { Workers = 2 },
        new("on 3 workers with the hash partitioner", Sharing) { Workers = 3, Partitioner = "hash" },
        new("on 4 workers with the balanced partitioner", Sharing) { Workers = 4, Partitioner = "balanced" },
        new("on 2 workers of 2 threads with the hash partitioner, without the combiner, and with each inbox shuffled", Sharing)
        {
            Workers = 2,
            Threads = 2,
            Partitioner = "hash",
            Combines = false,
            ShuffleSeed = 6,
        },
    ];

    public int Workers { get; private init; } = 1;

    public int Threads { get; private init; } = 1;

    public string Partitioner { get; private init; } = "range";

    public long? ShuffleSeed { get; private init; }

    public bool Combines { get; private init; } = true;
}
