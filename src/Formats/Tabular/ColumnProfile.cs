using System.Globalization;
using BspGraph.Formats.Text;

namespace BspGraph.Formats.Tabular;

internal enum ValueKind
{
    Text,
    Integer,

    /// <summary>Whole numbers with a decimal mark, as in a column of floats.</summary>
    Whole,
    Fraction,
    Time,
}

/// <summary>What the values of one column in a sample are like. Missing ones do not count.</summary>
internal sealed class ColumnProfile
{
    public ColumnProfile(List<SampleRow> rows, int column)
    {
        Column = column;
        Values = new string?[rows.Count];
        var kinds = new int[(int)ValueKind.Time + 1];
        long letters = 0;
        for (int row = 0; row < rows.Count; row++)
        {
            if (rows[row][column] is var text && !MissingMarkers.IsEmptyOrUsual(text))
            {
                kinds[(int)KindOf(ref text)]++;
                Distinct.Add(Values[row] = text);
                (Count, letters, Zeros) = (Count + 1, letters + text.Length, Zeros + (text == "0" ? 1 : 0));
            }
        }

        var (integers, wholes, fractions) =
            (kinds[(int)ValueKind.Integer], kinds[(int)ValueKind.Whole], kinds[(int)ValueKind.Fraction]);
        Kind = 2 * kinds[(int)ValueKind.Time] > Count ? ValueKind.Time
            : 2 * (integers + wholes + fractions) <= Count ? ValueKind.Text
            : 4 * fractions > Count ? ValueKind.Fraction
            : wholes + fractions > integers ? ValueKind.Whole
            : ValueKind.Integer;
        MeanLength = (double)letters / Math.Max(1, Count);
    }

    public int Column { get; }

    /// <summary>By row, with null for a missing one, and <c>1</c> for <c>1.0</c>.</summary>
    public string?[] Values { get; }

    public HashSet<string> Distinct { get; } = [];

    public int Count { get; }

    public int Zeros { get; }

    public ValueKind Kind { get; }

    public double MeanLength { get; }

    public bool IsNumeric => Kind is ValueKind.Integer or ValueKind.Whole or ValueKind.Fraction;

    /// <summary>Whether it holds a measure of something, and so no ids.</summary>
    public bool IsMeasure => Kind is ValueKind.Fraction or ValueKind.Time;

    public bool IsConstant => Count > 1 && Distinct.Count == 1;

    public bool IsUnique => Distinct.Count == Values.Length;

    public bool HasFewValues => IsConstant || (Count > 0 && 3 * Distinct.Count <= Count + 2 && Count > 3);

    public bool CountsUp => Steps(1, 1);

    public bool IsSorted => Steps(0, long.MaxValue);

    public long? IntegerAt(int row) => long.TryParse(Values[row], CultureInfo.InvariantCulture, out long value) ? value : null;

    /// <summary>Whether rows that agree in <paramref name="key"/> agree here too.</summary>
    public bool Follows(ColumnProfile key)
    {
        var seen = new Dictionary<string, string?>();
        for (int row = 0; row < Values.Length; row++)
        {
            if (key.Values[row] is { } id && !seen.TryAdd(id, Values[row]) && seen[id] != Values[row])
            {
                return false;
            }
        }

        return true;
    }

    private static ValueKind KindOf(ref string text)
    {
        if (Numbers.IsInteger(text))
        {
            return ValueKind.Integer;
        }

        if (text[0] is not ((>= '0' and <= '9') or '-' or '.'))
        {
            return ValueKind.Text;
        }

        if (double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double number))
        {
            bool whole = double.IsInteger(number) && Math.Abs(number) < 1e18;
            text = whole ? ((long)number).ToString(CultureInfo.InvariantCulture) : text;
            return whole ? ValueKind.Whole : ValueKind.Fraction;
        }

        return text is [_, _, _, _, '-' or '/', '0' or '1', _, '-' or '/', >= '0' and <= '3', _, ..]
            or [_, _, '/' or '.', _, _, '/' or '.', '1' or '2', '9' or '0', _, _, ..]
            or [_, _, ':', _, _, ':', _, _] ? ValueKind.Time : ValueKind.Text;
    }

    private bool Steps(long least, long most)
    {
        for (int row = 1; row < Values.Length; row++)
        {
            if (IntegerAt(row) - IntegerAt(row - 1) is not { } step || step < least || step > most)
            {
                return false;
            }
        }

        return Values.Length > 1;
    }
}
