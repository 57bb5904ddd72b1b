using BspGraph.Formats.Tabular;

namespace BspGraph.Formats.EdgeLists;

/// <summary>
/// What a sample's values can say against the first two columns, for <see cref="EndsGuess"/>. A star has a constant column, a
/// path a counting one, and a sorted or bipartite list no overlap, so most signs count only where other columns would do better.
/// </summary>
internal static class EndsObjections
{
    /// <summary>Fewer rows count up by chance.</summary>
    private const int LeastCountedRows = 5;

    /// <param name="table">The sample.</param>
    /// <param name="columns">Its columns, from the first two on.</param>
    /// <param name="first">The first two.</param>
    /// <param name="others">The other pairs that could be ends.</param>
    /// <returns>Null if there is none.</returns>
    public static string? ByValues(TableTop table, int[] columns, ColumnPair first, Lazy<List<ColumnPair>> others)
    {
        if (HoldsCells(table, columns, first))
        {
            return "the numbers look like the cells of a matrix, for which there is --format matrix, with --bipartite if it is "
                + "not square";
        }

        if (table is { Names: null, Rows.Count: 2 or 3, Width: > 5 } && first is { One.IsNumeric: true, Other.IsNumeric: true }
            && Array.TrueForAll(columns, column => table.Rows[0].IsInteger(column) && table.Rows[1].IsInteger(column)))
        {
            return "the table is far wider than long, as if each column were an edge";
        }

        foreach (var (end, other) in new[] { (first.One, first.Other), (first.Other, first.One) })
        {
            // Codes such as 250.1 look like fractions, but then the header may say that they are ids.
            bool isCode = end.IsMeasure && table.Names is { } header && ColumnNames.IsThing(header[end.Column]);
            string? fault = isCode ? null
                : end.Kind == ValueKind.Fraction && other.Kind != ValueKind.Fraction && !first.IsOneSet ? "holds fractions"
                : columns.Length == 2 ? null
                : end.IsMeasure && !first.IsOneSet && others.Value.Exists(pair => pair.IsOneSet || (pair.HasLikeLengths
                    && end.Kind == ValueKind.Time)) ? "holds times or measures"
                : IsPredicate(end, first, others) ? "holds the same few words"
                : null;
            if (fault is not null)
            {
                return $"{table.Describe(end.Column)} {fault}";
            }
        }

        bool isNamedSo = table.Names is { } names && ColumnNames.IsRowNumber(names[first.One.Column]);
        return columns.Length > 2
            && (NumbersTheRows(first, others) || (isNamedSo && IfRowsAreNumbered(first, others) is not null))
            ? $"{table.Describe(first.One.Column)} numbers the rows"
            : null;
    }

    /// <summary>The ends if the first column numbers the rows, or null if nothing suggests that it does.</summary>
    public static ColumnPair? IfRowsAreNumbered(ColumnPair first, Lazy<List<ColumnPair>> others) => first.One.CountsUp
        ? AfterRowNumbers(first, others).Find(pair => RowNumberOdds.Of(first, pair) >= RowNumberOdds.Notable
            || (first.Rows >= LeastCountedRows && !first.IsTree))
        : null;

    /// <summary>Whether a pair that could be the ends also looks more like them than the first two columns do.</summary>
    public static bool IsRival(ColumnPair pair, ColumnPair first)
    {
        if (pair.IsSpreadAlike && (pair.Has(first.One) || pair.Has(first.Other)))
        {
            return true;
        }

        // Small whole weights meet the ids by chance, so between numbers there must be a second sign.
        bool layered = 4 * first.Repeats >= first.Rows && 2 * pair.Repeats < first.Repeats && !pair.Other.CountsUp;
        bool meet = pair.IsOneSet || (layered && first.One.IsConstant && 2 * pair.Common > pair.One.Distinct.Count);
        if (!meet || (pair.Overlap <= 2 * first.Overlap && first.One.Kind == first.Other.Kind))
        {
            return false;
        }

        bool stamped = pair.One == first.Other && first.One.MeanLength >= first.Other.MeanLength + 3 && pair.Overlap >= 0.5;
        bool mixed = first.One.IsNumeric != first.Other.IsNumeric && (pair.Overlap >= 0.5 || first.One.IsConstant
            || first.Other.IsConstant);
        return pair.IsText || (pair.Rows >= LeastCountedRows && 20 * pair.Loops <= pair.Rows && (layered || stamped || mixed));
    }

    /// <summary>
    /// Whether a lone rival may be taken unasked. Numbers may only where they stand beside a word that never changes.
    /// </summary>
    public static bool IsClearlyBetter(ColumnPair rival, ColumnPair first) => rival.IsText
        || first.One is { Kind: ValueKind.Text, IsConstant: true } || first.Other is { Kind: ValueKind.Text, IsConstant: true };

    private static bool HoldsCells(TableTop table, int[] columns, ColumnPair first)
    {
        if (columns.Length < 3 || first.Rows < 3 || !first.Other.IsNumeric || (first.Other.Zeros == 0 && !first.Other.IsMeasure))
        {
            return false;
        }

        var cells = Array.ConvertAll(columns[1..Math.Min(columns.Length, 32)], column => table[column]);
        bool sparse = 3 * cells.Sum(column => column.Zeros) >= cells.Sum(column => column.Count)
            && 4 * first.Other.Zeros >= first.Rows && cells.Count(column => column.Zeros > 0 && !column.IsConstant) > 2;
        bool measured = first is { One.IsMeasure: true, Other.IsMeasure: true, IsOneSet: false };

        // The rows' names may stand last.
        return measured ? Array.TrueForAll(cells, column => column.IsMeasure)
            : sparse && Array.TrueForAll(cells[..^1], column => column.IsNumeric);
    }

    /// <summary>As in <c>ann knows bob</c>. At the start of a sorted list the first column has few values too.</summary>
    private static bool IsPredicate(ColumnProfile end, ColumnPair first, Lazy<List<ColumnPair>> others) =>
        end is { Kind: ValueKind.Text, HasFewValues: true } && first.Common == 0 && others.Value.Exists(pair => !pair.Has(end)
            && (pair.IsText || !first.IsText)
            && (pair.IsOneSet ? pair.IsText || end.IsConstant || pair.Overlap >= 0.5
                : pair.HasLikeLengths && !pair.Other.HasFewValues && (end == first.Other ? pair.Has(first.One) : !first.IsText)
                    && (end.IsConstant || (pair.IsText && !pair.One.IsUnique))));

    private static bool NumbersTheRows(ColumnPair first, Lazy<List<ColumnPair>> others) =>
        first.One is { Kind: ValueKind.Integer, IsUnique: true, IsSorted: true } && (first.Other.IsNumeric
            ? first.Rows >= LeastCountedRows
                && AfterRowNumbers(first, others).Exists(pair => RowNumberOdds.Of(first, pair) >= RowNumberOdds.Clear)
            : others.Value.Exists(pair => pair.IsText && (pair.IsOneSet || (first.One.CountsUp && pair.HasLikeLengths))));

    /// <summary>The pairs that start with the second column. None in a star, and none in a path or a ring.</summary>
    private static List<ColumnPair> AfterRowNumbers(ColumnPair first, Lazy<List<ColumnPair>> others) =>
        first.Other.IsConstant || first.Other.CountsUp || (first.Other.IsUnique && first.Overlap > 0.5)
            ? []
            : others.Value.FindAll(pair => pair.One == first.Other && !pair.Other.IsConstant);
}
