using System.Globalization;
using System.Text;

namespace BspGraph.Formats.Text;

/// <summary>Numbers as programs write them.</summary>
internal static class Numbers
{
    private static readonly double[] _powersOfTen =
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    /// <summary>Whether the text is digits, perhaps after a minus sign.</summary>
    public static bool IsInteger(ReadOnlySpan<byte> text)
    {
        text = text is [(byte)'-', ..] ? text[1..] : text;
        foreach (byte letter in text)
        {
            if ((uint)(letter - '0') > 9)
            {
                return false;
            }
        }

        return !text.IsEmpty;
    }

    public static bool IsInteger(string text)
    {
        int at = text is ['-', _, ..] ? 1 : 0;
        while (at < text.Length && char.IsAsciiDigit(text[at]))
        {
            at++;
        }

        return at == text.Length && at > 0;
    }

    /// <summary>Whether the text is a whole number as programs write a float: <c>1.0</c>, or R's <c>1e+05</c>.</summary>
    public static bool IsRespelledInteger(ReadOnlySpan<byte> text, out long value)
    {
        double real = 0;
        bool respelled = (text.EndsWith(".0"u8) || text.EndsWith(".00"u8) || text.Contains((byte)'+'))
            && text[0] != '+' && TryParseReal(text, out real) && double.IsInteger(real) && Math.Abs(real) < 9e18;
        value = (long)real;
        return respelled;
    }

    /// <summary>Parses up to 18 digits, without a sign.</summary>
    public static bool TryParseCount(ReadOnlySpan<byte> text, out long count)
    {
        count = 0;
        foreach (byte letter in text)
        {
            if ((uint)(letter - '0') > 9)
            {
                return false;
            }

            count = (count * 10) + (letter - '0');
        }

        return text.Length is > 0 and <= 18;
    }

    /// <summary>Parses a number with a decimal point or an exponent, or one of the usual spellings of infinity and NaN.</summary>
    public static bool TryParseReal(ReadOnlySpan<byte> text, out double value)
    {
        // Up to 15 digits and their power of ten are both exact doubles, so one division rounds correctly.
        long digits = 0;
        int point = -1, at = 0;
        for (; at < text.Length && text.Length <= 15; at++)
        {
            if ((uint)(text[at] - '0') <= 9)
            {
                digits = (digits * 10) + (text[at] - '0');
            }
            else if (text[at] == '.' && point < 0 && text.Length > 1)
            {
                point = at;
            }
            else
            {
                break;
            }
        }

        if (at == text.Length && at > 0)
        {
            value = point < 0 ? digits : digits / _powersOfTen[at - point - 1];
            return true;
        }

        return TryParseUnusual(text, out value);
    }

    /// <summary>By way of its shortest text, a float's 0.1 becomes a double's 0.1.</summary>
    public static double Widen(float value)
    {
        Span<char> text = stackalloc char[32];
        return float.IsInteger(value) && Math.Abs(value) <= 1 << 24 ? value
            : value.TryFormat(text, out int length, default, CultureInfo.InvariantCulture)
                ? double.Parse(text[..length], CultureInfo.InvariantCulture)
            : value;
    }

    /// <exception cref="BadLineException">It is no count.</exception>
    public static long Count(ReadOnlySpan<byte> text, string what) => TryParseCount(text, out long count)
        ? count
        : throw new BadLineException(text.IsEmpty
            ? $"{what} is missing. Add it, or check --format."
            : $"{what} is {Wording.Quote(text)}, which is not a whole number of up to 18 digits. Mend it, or check --format.");

    /// <exception cref="BadLineException">It is not one of the vertices 1 to <paramref name="vertices"/>.</exception>
    public static long Vertex(ReadOnlySpan<byte> text, long vertices)
    {
        long vertex = Count(text, "a vertex number");
        return vertex >= 1 && vertex <= vertices
            ? vertex
            : throw new BadLineException(
                $"vertex {vertex} is not between 1 and {vertices}, as the header has it. Mend one of them.");
    }

    /// <exception cref="BadLineException">It is no number.</exception>
    public static double Weight(ReadOnlySpan<byte> text) =>
        TryParseReal(text, out double weight) ? weight : throw new BadLineException(NotAWeight(text));

    public static string NotAWeight(ReadOnlySpan<byte> text) => text.IsEmpty
        ? "the weight is missing. Fill it in, or pass --unweighted."
        : $"the weight {Wording.Quote(text)} is not a number. Mend it, or pass --unweighted.";

    private static bool TryParseUnusual(ReadOnlySpan<byte> text, out double value)
    {
        const NumberStyles Style = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
        if (text is not [.., 0] && double.TryParse(text, Style, CultureInfo.InvariantCulture, out value))
        {
            return true;
        }

        value = text is [(byte)'-', ..] ? double.NegativeInfinity : double.PositiveInfinity;
        return Ascii.EqualsIgnoreCase(text is [(byte)'-' or (byte)'+', ..] ? text[1..] : text, "inf"u8);
    }
}
