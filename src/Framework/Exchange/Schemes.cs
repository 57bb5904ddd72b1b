namespace BspGraph.Exchange;

/// <summary>The exchange schemes by name.</summary>
internal static class Schemes
{
    public static IReadOnlyList<string> Names { get; } = ["direct"];

    public static ExchangeScheme Create(string name, ITransport transport) => name switch
    {
        "direct" => new DirectScheme(transport),
        _ => throw new InputException($"There is no scheme '{name}'. Choose one of: {string.Join(", ", Names)}."),
    };
}
