using System.Globalization;
using BspGraph.Jobs;

namespace BspGraph.Cli.Planning;

/// <summary>The counts of a graph that is not loaded.</summary>
internal static class GraphSize
{
    public const string Example = "size:vertices=65.6e6,edges=1.8e9";

    private const string Prefix = "size:";
    private const double MostItems = 1e13;

    public static bool IsDescription(string location) => location.StartsWith(Prefix, StringComparison.Ordinal);

    /// <summary>From a description such as <see cref="Example"/>, or else from a quick look at the file or generator.</summary>
    public static GraphFacts Of(GraphSpec graph)
    {
        bool directed = graph.Options.ContainsKey("directed");
        if (IsDescription(graph.Location))
        {
            return Parse(graph.Location) with { Directed = directed };
        }

        return new JobCatalog(new ProgramCatalog([])).OpenGraph(graph).EstimateSize() is var (vertices, edges) && vertices > 0
            ? new GraphFacts { Vertices = vertices, Edges = edges, Directed = directed }
            : throw new InputException(
                $"Only loading {graph.Name} can tell its size. Drop --estimate, or write {Example}.");
    }

    private static GraphFacts Parse(string description)
    {
        Dictionary<string, string> keys = [];
        foreach (string setting in description[Prefix.Length..].Split(','))
        {
            if (setting.Split('=') is not [var key and ("vertices" or "edges" or "weighted"), var text]
                || !keys.TryAdd(key, text))
            {
                throw new InputException(
                    $"'{setting}' is unknown or repeated. Write {Example}, and add weighted=true if it has weights.");
            }
        }

        long Count(string key, long least) =>
            double.TryParse(keys.GetValueOrDefault(key), CultureInfo.InvariantCulture, out double count)
            && count >= least && count <= MostItems
                ? (long)Math.Round(count)
                : throw new InputException($"size needs {key}, a number from {least} to 1e13, as in {Example}.");

        return new GraphFacts
        {
            Vertices = Count("vertices", 1),
            Edges = Count("edges", 0),
            Weighted = bool.TryParse(keys.GetValueOrDefault("weighted", "false"), out bool weighted)
                ? weighted
                : throw new InputException($"weighted must be true or false, not '{keys["weighted"]}'."),
        };
    }
}
