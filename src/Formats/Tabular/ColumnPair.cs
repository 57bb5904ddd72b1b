namespace BspGraph.Formats.Tabular;

/// <summary>How two columns of a sample would do as the ends of edges.</summary>
internal sealed class ColumnPair
{
    /// <summary>Fewer values could be spread alike by chance, or are categories.</summary>
    private const int LeastSpread = 30;

    private bool? _isSpreadAlike, _isTree;

    public ColumnPair(ColumnProfile one, ColumnProfile other)
    {
        (One, Other) = (one, other);
        foreach (string value in one.Distinct)
        {
            Common += other.Distinct.Contains(value) ? 1 : 0;
        }

        var edges = new HashSet<string>();
        for (int row = 0; row < one.Values.Length; row++)
        {
            if (one.Values[row] is { } source && other.Values[row] is { } target)
            {
                Rows++;
                Loops += source == target ? 1 : 0;
                Repeats += edges.Add(source + "\n" + target) ? 0 : 1;
            }
        }
    }

    public ColumnProfile One { get; }

    public ColumnProfile Other { get; }

    /// <summary>The rows that have both.</summary>
    public int Rows { get; }

    /// <summary>The values that come in both columns.</summary>
    public int Common { get; }

    public int Loops { get; }

    public int Repeats { get; }

    /// <summary>The share of all their values that come in both.</summary>
    public double Overlap => Common == 0 ? 0 : (double)Common / (One.Distinct.Count + Other.Distinct.Count - Common);

    public bool IsText => One.Kind == ValueKind.Text && Other.Kind == ValueKind.Text;

    /// <summary>Whether they look like two draws from one set. Numbers meet by chance, so they must meet often.</summary>
    public bool IsOneSet => (IsText
        ? Common > 0
        : One.IsNumeric == Other.IsNumeric && Overlap >= 0.2 && !One.IsConstant && !Other.IsConstant) || IsSpreadAlike;

    /// <summary>
    /// Two draws from a large set hardly meet, but they interleave: in order, neither column gets far ahead of the other. This is
    /// Kolmogorov and Smirnov's test.
    /// </summary>
    public bool IsSpreadAlike => _isSpreadAlike ??= Math.Min(One.Distinct.Count, Other.Distinct.Count) >= LeastSpread
        && One.Kind == Other.Kind && !One.IsMeasure && Rows >= 2 * LeastSpread && !One.IsSorted
        && LargestLead() < Math.Min(0.2, 2.5 / Math.Sqrt(Rows));

    /// <summary>
    /// Whether nothing speaks against them. Two columns of categories or of small counts overlap too, but often agree in a row.
    /// </summary>
    public bool CouldBeEnds =>
        Rows > 0 && One.Kind == Other.Kind && !One.IsMeasure && 8 * Loops <= Rows && !(One.IsConstant && Other.IsConstant);

    public bool HasLikeLengths => Math.Abs(One.MeanLength - Other.MeanLength) <= (IsText ? One.MeanLength / 2 : 0.7);

    /// <summary>
    /// Whether each value of the first names one of the second, and so on up to a single root, which may name itself.
    /// </summary>
    public bool IsTree => _isTree ??= Loops <= 1 && HasOneRoot();

    public bool Has(ColumnProfile column) => One == column || Other == column;

    /// <summary>Whether these are attributes: very few categories, or the same wherever an end comes again.</summary>
    public bool Describes(ColumnPair ends) => !Has(ends.One) && !Has(ends.Other)
        && ((Repeats > ends.Repeats && One.Distinct.Count + Other.Distinct.Count - Common <= 3)
            || (ends.One.Count - ends.One.Distinct.Count + ends.Other.Count - ends.Other.Distinct.Count > 1
                && One.Follows(ends.One) && Other.Follows(ends.Other)));

    private static int Compare(string one, string other) =>
        one.Length != other.Length ? one.Length - other.Length : string.CompareOrdinal(one, other);

    private static string[] InOrder(ColumnProfile column)
    {
        string[] values = Array.FindAll(column.Values, value => value is not null)!;
        Array.Sort(values, Compare);
        return values;
    }

    private bool HasOneRoot()
    {
        var parents = new Dictionary<string, string>();
        for (int row = 0; row < One.Values.Length; row++)
        {
            if (One.Values[row] is { } child && Other.Values[row] is { } parent && child != parent
                && !parents.TryAdd(child, parent))
            {
                return false;
            }
        }

        var roots = new HashSet<string>();
        foreach (string start in One.Distinct)
        {
            string id = start;
            for (int steps = 0; parents.TryGetValue(id, out string? parent); steps++, id = parent)
            {
                if (steps == parents.Count)
                {
                    return false;
                }
            }

            // Later walks through this vertex take the short way.
            if (id != start)
            {
                parents[start] = id;
            }

            roots.Add(id);
        }

        return roots.Count == 1;
    }

    private double LargestLead()
    {
        var (ones, others) = (InOrder(One), InOrder(Other));
        double lead = 0;
        for (int one = 0, other = 0; one < ones.Length && other < others.Length;)
        {
            int order = Compare(ones[one], others[other]);
            (one, other) = (one + (order <= 0 ? 1 : 0), other + (order >= 0 ? 1 : 0));
            lead = Math.Max(lead, Math.Abs(((double)one / ones.Length) - ((double)other / others.Length)));
        }

        return lead;
    }
}
