using BspGraph.Formats.Tabular;

namespace BspGraph.Formats.EdgeLists;

/// <summary>The signs that a first row which passes for an edge is a header. None is sure, so they only earn a warning.</summary>
internal static class FirstRowDoubts
{
    /// <summary>A list in any order that puts the edge from 0 to 1 first goes on among ids up to this.</summary>
    private const int NearTheStart = 3;

    /// <summary>Whether it reads 0, 1, 2 as pandas names columns, and does not fit in with the rows below.</summary>
    public static bool IsPandasHeader(List<SampleRow> rows, byte separator)
    {
        if (separator == ' ' || rows is not [{ Width: >= 2 } first, var second, _, ..] || !first.CountsFromZero(0))
        {
            return false;
        }

        var below = new TableTop(null, first.Width, rows[1..]);
        var ends = below.Pair(0, 1);
        var edges = new HashSet<string>(below.Rows.ConvertAll(
            row => string.CompareOrdinal(row[0], row[1]) < 0 ? row[0] + "," + row[1] : row[1] + "," + row[0]));
        bool comesAgain = (below.Rows.Exists(row => row[0] == "0" && row[1] == "1") && 4 * ends.Repeats < ends.Rows)
            || (edges.Contains("0,1") && edges.Count == below.Rows.Count && edges.Count > 4);
        bool jumps = !(Math.Min(ends.One.IntegerAt(0) ?? 0, ends.Other.IntegerAt(0) ?? 0) < NearTheStart);
        bool isPath = ends.One.CountsUp && ends.Other.CountsUp && second[0] == "1";
        bool countsFromOne = !ends.One.Distinct.Contains("0") && !ends.Other.Distinct.Contains("0") && !isPath;
        bool isOddWeight = first.Width > 2 && (first.Width > 3 || below[2].IsConstant || below[2].Kind != ValueKind.Integer)
            && !below.Rows.Exists(row => row[2] == "2");
        return comesAgain || jumps || countsFromOne || isOddWeight;
    }

    /// <summary>The only sign where no row follows, as after a failed export.</summary>
    public static bool HasColumnName(SampleRow row) =>
        Array.Exists(row.Fields, field => ColumnNames.IsThing(field) || ColumnNames.IsQuantity(field));

    /// <summary>
    /// Whether two names that never come again stand out: most rows' do come again, or all others are written in another way.
    /// </summary>
    public static bool AreOddNames(List<SampleRow> rows, int source, int target)
    {
        if (Array.Exists(rows[0].Fields, field => field is [>= '0' and <= '9', ..]))
        {
            return false;
        }

        var below = rows[1..];
        HashSet<string> seen = [], again = [];
        below.ForEach(row => again.UnionWith(Array.FindAll([row[source], row[target]], id => !seen.Add(id))));
        bool IsUnlikeItsColumn(int column) =>
            StyleOf(rows[0][column]) is var style && below.TrueForAll(row => StyleOf(row[column]) != style);

        return 4 * below.FindAll(row => !again.Contains(row[source]) && !again.Contains(row[target])).Count < below.Count
            || IsUnlikeItsColumn(source) || IsUnlikeItsColumn(target);
    }

    private static int StyleOf(ReadOnlySpan<char> id) =>
        (id.ContainsAnyInRange('0', '9') ? 1 : 0) + (id.ContainsAnyInRange('A', 'Z') ? 2 : 0) + (id.ContainsAny(" .@/:") ? 4 : 0);
}
