namespace BspGraph.Cli.Reports;

/// <summary>One line of a chart.</summary>
internal sealed record Curve(Series Series, IReadOnlyList<(double X, double Y)> Points)
{
    public IEnumerable<double> Xs => Points.Select(point => point.X);

    public IEnumerable<double> Ys => Points.Select(point => point.Y);

    public bool Varies => Ys.Distinct().Skip(1).Any();
}
