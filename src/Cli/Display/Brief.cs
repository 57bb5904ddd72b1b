using System.Globalization;

namespace BspGraph.Cli;

/// <summary>Numbers that are short enough for a table of many columns, or for an axis.</summary>
internal static class Brief
{
    public static string Score(double score) => (Math.Round(score, 3) + 0.0).ToString("F3", CultureInfo.InvariantCulture);

    public static string Percent(double share) =>
        (100 * share).ToString(share is > 0 and < 0.001 ? "G1" : "0.#", CultureInfo.InvariantCulture) + "%";

    public static string Whole(double count) => Quantity.Count((long)Math.Round(count));

    public static string Time(double seconds) => seconds < 0.9995 ? Short(1000 * seconds) + " ms" : Short(seconds) + " s";

    /// <summary>Three digits at most, such as 0.25, 812 or 1.5M.</summary>
    public static string Short(double value) => Math.Abs(value) switch
    {
        >= 999.5e6 => Digits(value / 1e9) + "G",
        >= 999.5e3 => Digits(value / 1e6) + "M",
        >= 999.5 => Digits(value / 1e3) + "k",
        _ => Digits(value),
    };

    private static string Digits(double value) => (value + 0.0).ToString(
        Math.Abs(value) switch { >= 100 => "0", >= 10 => "0.#", _ => "0.##" }, CultureInfo.InvariantCulture);
}
