using System.Globalization;

namespace BspGraph.Cli;

/// <summary>Numbers as a person reads them. Exact values belong in the summary.</summary>
internal static class Quantity
{
    private static readonly string[] _byteUnits = ["B", "KiB", "MiB", "GiB", "TiB"];

    public static string Count(long count) => count.ToString("N0", CultureInfo.InvariantCulture);

    public static string Count(long count, string one, string many) => Count(count) + " " + (count == 1 ? one : many);

    public static string Seconds(double seconds) => seconds < 120
        ? seconds.ToString(seconds < 10 ? "F2" : "F1", CultureInfo.InvariantCulture) + " s"
        : Count((long)seconds / 60) + " min " + Count((long)seconds % 60) + " s";

    public static string Bytes(double bytes)
    {
        int unit = 0;
        for (; bytes >= 1024 && unit < _byteUnits.Length - 1; unit++)
        {
            bytes /= 1024;
        }

        return bytes.ToString(unit > 0 && bytes < 100 ? "F1" : "F0", CultureInfo.InvariantCulture) + " " + _byteUnits[unit];
    }

    /// <summary>A program's figure: a count in full, anything else to six digits.</summary>
    public static string Figure(double value) =>
        double.IsInteger(value) && Math.Abs(value) < 1e15
            ? Count((long)value)
            : value.ToString("G6", CultureInfo.InvariantCulture);

    /// <summary>Such as "34 vertices, 78 edges, undirected, unweighted".</summary>
    public static string Graph(GraphFacts facts) =>
        Count(facts.Vertices, "vertex", "vertices") + ", " + Count(facts.Edges, "edge", "edges")
        + (facts.Directed ? ", directed" : ", undirected") + (facts.Weighted ? ", weighted" : ", unweighted");
}
