using System.Globalization;

namespace BspGraph.Protocol.Files;

/// <summary>Amounts of memory and disk as people write them.</summary>
internal static class ByteSize
{
    private const string Prefixes = "KMGT";

    public static string Format(long bytes)
    {
        int power = Math.Min(Prefixes.Length, (int)long.Log2(Math.Max(1, bytes)) / 10);
        return power == 0
            ? string.Create(CultureInfo.InvariantCulture, $"{bytes} bytes")
            : string.Create(CultureInfo.InvariantCulture, $"{bytes / Math.Pow(1024, power):0.#} {Prefixes[power - 1]}iB");
    }

    /// <summary>Reads bytes, or a number with K, M, G or T. As in Kubernetes, <c>Gi</c> is 2^30 and <c>G</c> is 10^9.</summary>
    public static long? Parse(string text)
    {
        string rest = text.Trim().ToUpperInvariant().TrimEnd('B');
        bool binary = rest.EndsWith('I');
        rest = binary ? rest[..^1] : rest;
        int power = rest.Length == 0 ? 0 : Prefixes.IndexOf(rest[^1], StringComparison.Ordinal) + 1;
        string number = (power == 0 ? rest : rest[..^1]).TrimEnd();
        return double.TryParse(number, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out double value)
            && value * Math.Pow(binary ? 1024 : 1000, power) is >= 1 and < long.MaxValue and var bytes
            ? (long)bytes
            : null;
    }
}
