namespace BspGraph.Cli.Comparing;

/// <summary>One figure over a program's seeds.</summary>
internal readonly record struct Spread(double Min, double Median, double Max)
{
    /// <summary>Null if there is no value, or if any run lacks it.</summary>
    public static Spread? Of(IEnumerable<double?> values)
    {
        double?[] sorted = [.. values.Order()];
        return sorted is [{ } min, ..]
            ? new Spread(min, (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2])!.Value / 2, sorted[^1]!.Value)
            : null;
    }

    /// <summary>Half the range; but the highest value where that would reach below zero, as a first run's time can.</summary>
    public string Describe(Func<double, string> format)
    {
        double half = (Max - Min) / 2;
        return format(half) == format(0) ? "" : Min >= 0 && half > Median ? "≤" + format(Max) : "±" + format(half);
    }
}
