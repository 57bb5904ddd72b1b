namespace BspGraph.Cli.Reports;

/// <summary>A scale whose ends are round numbers that enclose the values.</summary>
internal sealed class Axis
{
    private readonly Func<double, double> _transform;
    private readonly double _low;
    private readonly double _high;

    private Axis(
        string title, double low, double high, double[] ticks, Func<double, double> transform, Func<double, string> format)
    {
        (Title, _low, _high, _transform) = (title, low, high, transform);
        Ticks = [.. ticks.Select(tick => (ShareOf(tick), format(tick)))];
    }

    public string Title { get; }

    public IReadOnlyList<(double Share, string Label)> Ticks { get; }

    /// <summary>It always includes 0, and its ticks are at least <paramref name="leastStep"/> apart.</summary>
    public static Axis Linear(
        string title, IEnumerable<double> values, double leastStep = 0.01, Func<double, string>? format = null)
    {
        double[] all = [0, .. values];
        double rough = Math.Max(leastStep, (all.Max() - all.Min()) / 5);
        double step = RoundNumbers(rough).First(round => round >= rough * 0.999);
        int first = (int)Math.Floor(all.Min() / step + 1e-9);
        int last = Math.Max(first + 1, (int)Math.Ceiling(all.Max() / step - 1e-9));
        double[] ticks = [.. Enumerable.Range(first, last - first + 1).Select(index => index * step)];
        return new Axis(title, ticks[0], ticks[^1], ticks, value => value, format ?? Brief.Short);
    }

    /// <summary>Values that are not positive are drawn at its low end.</summary>
    public static Axis Log(string title, IEnumerable<double> values, Func<double, string>? format = null)
    {
        double[] all = [.. values.Where(value => value > 0).DefaultIfEmpty(1)];
        double low = RoundNumbers(all.Min()).TakeWhile(round => round <= all.Min() * 1.000001).Last();
        double high = RoundNumbers(low).First(round => round >= all.Max() * 0.999999 && round > low * 1.5);
        double[] ticks = [.. RoundNumbers(low).Where(round => round >= low * 0.999).TakeWhile(round => round <= high * 1.001)];
        if (ticks.Length > 6)
        {
            double[] decades = [.. ticks.Where(tick => Math.Abs(Math.Log10(tick) - Math.Round(Math.Log10(tick))) < 0.01)];
            ticks = [.. decades.Where((_, index) => index % (decades.Length / 8 + 1) == 0)];
        }

        return new Axis(title, low, high, ticks, Math.Log, format ?? Brief.Short);
    }

    /// <summary>Where a value lies, from 0 to 1.</summary>
    public double ShareOf(double value) =>
        (_transform(Math.Clamp(value, _low, _high)) - _transform(_low)) / (_transform(_high) - _transform(_low));

    // 1, 2, 5, 10, 20 and so on, from the power of ten at or below the start.
    private static IEnumerable<double> RoundNumbers(double start)
    {
        for (double exponent = Math.Floor(Math.Log10(start)); ; exponent++)
        {
            yield return Math.Pow(10, exponent);
            yield return 2 * Math.Pow(10, exponent);
            yield return 5 * Math.Pow(10, exponent);
        }
    }
}
