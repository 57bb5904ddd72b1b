namespace BspGraph.Benchmarks;

/// <summary>Two contestants' medians and their ratio, for each of some figures.</summary>
internal sealed class RatioTable
{
    private readonly (string Name, Func<Summary, double> Of)[] _figures;
    private readonly List<double[]> _ratios = [];

    public RatioTable(string title, params (string Name, Func<Summary, double> Of)[] figures)
    {
        _figures = figures;
        Console.WriteLine($"\n{title}");
        MarkdownTable.Start(["Run", .. figures.Select(figure => figure.Name)]);
    }

    public static (string, Func<Summary, double>) Loading => ("Loading, s", run => run["seconds.load"]);

    public static (string, Func<Summary, double>) Compute => ("Compute, s", run => run.Compute);

    public static (string, Func<Summary, double>) Whole => ("From file to result file, s", run => run.WallSeconds);

    public static (string, Func<Summary, double>) Peak => ("Peak, MiB", run => run.PeakBytes / (1 << 20));

    public void Add(string name, Summary[] above, Summary[] below)
    {
        (double Above, double Below)[] medians =
            [.. _figures.Select(figure => (above.Select(figure.Of).Median(), below.Select(figure.Of).Median()))];
        _ratios.Add([.. medians.Select(pair => pair.Above / pair.Below)]);
        MarkdownTable.Row(
            [name, .. medians.Select(pair => $"{pair.Above:G4} / {pair.Below:G4} = {pair.Above / pair.Below:F2}")]);
    }

    /// <summary>Prints the geometric means of the ratios since the last call.</summary>
    public void AddMeans(string name = "Geometric mean")
    {
        MarkdownTable.Row(
            [$"**{name}**", .. _figures.Select((_, figure) => $"**{_ratios.Select(row => row[figure]).GeometricMean():F2}**")]);
        _ratios.Clear();
    }
}
