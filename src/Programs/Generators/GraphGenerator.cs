namespace BspGraph.Programs.Generators;

/// <summary>
/// A graph made from a description such as <c>rgg:n=65536,extra=20</c>. Each worker and thread makes only its own part, and the
/// graph depends on the description alone.
/// </summary>
public abstract class GraphGenerator : GraphSource
{
    private static readonly Dictionary<string, Func<GeneratorSettings, GraphGenerator>> Kinds = new()
    {
        ["rgg"] = settings => new RandomGeometric(settings),
        ["kronecker"] = settings => new Kronecker(settings),
        ["planted"] = settings => new Planted(settings),
    };

    private protected GraphGenerator(GeneratorSettings settings)
    {
        Name = settings.Name;
        Seed = settings.Integer("seed", long.MinValue, long.MaxValue) ?? 1;
    }

    /// <summary>The generators and their keys, one to a line.</summary>
    public static string Help => """
        rgg:n=N[,degree=D][,extra=PERCENT][,weights=euclidean][,rng=lcg][,seed=S]
        kronecker:scale=S[,edge-factor=16][,weights=uniform][,seed=S]
        planted:n=N[,mixing=0.3][,degree=20][,max-degree=D][,degree-exponent=2.5]
            [,min-size=N][,max-size=N][,size-exponent=1.5][,seed=S]
        """;

    private string Name { get; }

    private protected long Seed { get; }

    private protected abstract bool Weighted { get; }

    /// <summary>The number of pieces, such as strips, that can be made without each other.</summary>
    private protected abstract long Pieces { get; }

    /// <summary>
    /// Whether <paramref name="location"/> names a generator: its name, a colon and its keys, or its name alone.
    /// </summary>
    /// <remarks>A file that is called like a generator wins over the name alone.</remarks>
    public static bool IsDescription(string location) =>
        Kinds.ContainsKey(location.Split(':')[0]) && (location.Contains(':') || !Path.Exists(location));

    /// <summary>Reads <c>name:key=value,key=value</c>.</summary>
    /// <exception cref="InputException">The name, a key or a value is wrong.</exception>
    public static GraphGenerator Parse(string description)
    {
        var settings = new GeneratorSettings(description);
        if (!Kinds.TryGetValue(settings.Name, out var create))
        {
            throw settings.Error($"there is no such generator. Use {string.Join(", ", Kinds.Keys)}.");
        }

        GraphGenerator generator = create(settings);
        settings.RefuseUnknownKeys();
        return generator;
    }

    /// <summary>The community of each vertex, by id, or null if this generator plants none.</summary>
    public virtual int[]? PlantedCommunities() => null;

    /// <inheritdoc/>
    public sealed override void Read(GraphLoad load)
    {
        load.Weighted = Weighted;
        load.Details["format"] = $"{Name} generator";

        // By worker first, since workers need not have the same number of threads.
        Interval share = new Interval(0, Pieces).Part(load.Worker, load.Workers);
        load.OnEachThread((thread, sink) => Generate(share.Part(thread, load.Threads), sink));
    }

    private protected abstract void Generate(Interval pieces, EdgeSink sink);
}
