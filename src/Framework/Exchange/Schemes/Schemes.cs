namespace BspGraph.Exchange;

/// <summary>The exchange schemes by name.</summary>
internal static class Schemes
{
    public static IReadOnlyList<string> Names { get; } = ["direct", "pairwise", "collective", "one-sided", "ring", "master"];

    public static ExchangeScheme Create(string name, ITransport transport) => name switch
    {
        "direct" => new DirectScheme(transport),
        "pairwise" => new PairwiseScheme(transport),
        "collective" => new CollectiveScheme(transport),
        "one-sided" => new OneSidedScheme(transport),
        "ring" => new RingScheme(transport),
        "master" => new MasterScheme(transport),
        _ => throw new InputException($"There is no scheme '{name}'. Choose one of: {string.Join(", ", Names)}."),
    };
}
