using System.Text.Json;

namespace BspGraph.Cli.Graph500;

/// <summary>One validated search.</summary>
internal sealed record Search(string Kernel, string Source, long TraversedEdges, double Seconds)
{
    /// <summary>Traversed edges per second.</summary>
    public double Teps => TraversedEdges / Seconds;
}

/// <summary>All searches of one kernel.</summary>
internal sealed record KernelResult(string Kernel, IReadOnlyList<Search> Searches)
{
    public double HarmonicMean => Searches.Count / Searches.Sum(search => 1 / search.Teps);

    public static string Describe(IEnumerable<KernelResult> kernels) => TextLayout.Table(
    [
        ["kernel", "validated", "mean time", "harmonic mean TEPS", "min", "median", "max"],
        .. kernels.Select(string[] (result) =>
        [
            result.Kernel,
            Quantity.Count(result.Searches.Count),
            Brief.Time(result.Searches.Average(search => search.Seconds)),
            .. new[] { result.HarmonicMean, result.Quantile(0), result.Quantile(0.5), result.Quantile(1) }
                .Select(teps => $"{teps:0.00e0}"),
        ]),
    ]);

    public void Write(Utf8JsonWriter json)
    {
        json.WriteStartObject(Kernel);
        json.WriteNumber("validated", Searches.Count);
        SummaryJson.WriteFigure(json, "harmonic_mean_teps", HarmonicMean);
        string[] quartiles = ["min", "first_quartile", "median", "third_quartile", "max"];
        foreach ((int quartile, string name) in quartiles.Index())
        {
            SummaryJson.WriteFigure(json, name + "_teps", Quantile(quartile / 4.0));
        }

        SummaryJson.WriteObjects(json, "searches", Searches, static (json, search) =>
        {
            json.WriteString("source", search.Source);
            json.WriteNumber("traversed_edges", search.TraversedEdges);
            json.WriteNumber("seconds", search.Seconds);
        });
        json.WriteEndObject();
    }

    private double Quantile(double share)
    {
        double[] sorted = [.. Searches.Select(search => search.Teps).Order()];
        double place = share * (sorted.Length - 1);
        return double.Lerp(sorted[(int)place], sorted[(int)Math.Ceiling(place)], place % 1);
    }
}
