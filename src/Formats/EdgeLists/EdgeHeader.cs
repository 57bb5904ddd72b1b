using BspGraph.Formats.Tabular;

namespace BspGraph.Formats.EdgeLists;

/// <summary>Where an edge list's data begin, below any title and header.</summary>
/// <param name="FirstRow">The first row of the sample that is an edge.</param>
/// <param name="Names">The row or the comment that names the columns.</param>
/// <param name="IsRow">Whether the names stand in a row of their own, and not in a comment.</param>
internal sealed record EdgeHeader(int FirstRow, SampleRow? Names, bool IsRow)
{
    /// <summary>How far down a header is looked for.</summary>
    private const int TitleRows = 12;

    public static EdgeHeader Find(TableSample sample, ReadOptions options)
    {
        var rows = sample.Rows;
        if (options.Header != false && (RowNames.Header(sample) ?? NumberedByPandas(sample)) is { } header)
        {
            return new EdgeHeader(1, header, IsRow: true);
        }

        for (int row = 0; options.Header != false && row < Math.Min(rows.Count, TitleRows) && !IsIntegerPair(rows[row]); row++)
        {
            if (NamesTheEnds(rows[row], options) && (row == 0 || IsTitle(sample, row)))
            {
                return new EdgeHeader(row + 1, rows[row], IsRow: true);
            }
        }

        int top = CountTitles(sample, options);
        if (top < rows.Count && (options.Header ?? LooksLikeHeader(sample, top)))
        {
            return new EdgeHeader(top + 1, rows[top], IsRow: true);
        }

        var comment = top < rows.Count ? sample.Comments.FindLast(line => line.Start < rows[top].Start) : null;
        bool names = options.Header != false && comment is not null && comment.Width == rows[top].Width
            && (NamesTheEnds(comment, options) || ColumnNames.FindNumberedEnds(comment.Fields, out _, out _) is not null
                || (sample.Separator != ' ' && NamePair.Find(comment.Fields) is [{ Target: > 1 }, ..]));
        return new EdgeHeader(top, names ? comment : null, IsRow: false);
    }

    public static bool IsIntegerPair(SampleRow row) => row.IsInteger(0) && row.IsInteger(1);

    /// <summary>Whether either of the row's first two fields is an end of a later edge.</summary>
    public static bool Recurs(TableSample sample, int row)
    {
        var (one, other) = (sample.Rows[row][0], sample.Rows[row][1]);
        return sample.Rows.FindIndex(row + 1, later =>
            (later[0] == one || later[1] == one || later[0] == other || later[1] == other)
                && !(later[0] == one && later[1] == other)) >= 0;
    }

    /// <summary>A frame without column names has 0, 1, 2. That is no edge after an empty corner, or above names.</summary>
    private static SampleRow? NumberedByPandas(TableSample sample) => sample.Rows is [{ Width: >= 2 } row, _, ..]
        && (row[0] == "" ? row.CountsFromZero(1)
            : row.CountsFromZero(0) && sample.Separator != ' ' && sample.AllFrom(1, later => !later.IsNumber(0))
                && !Recurs(sample, 0))
        ? row
        : null;

    private static bool NamesTheEnds(SampleRow row, ReadOptions options) =>
        options.Columns?.Split(',') is [var from, var to] && !ColumnNames.IsNumber(from)
            ? ColumnNames.FindNamed(row.Fields, from) >= 0 && ColumnNames.FindNamed(row.Fields, to) >= 0
            : ColumnNames.HasEnds(row.Fields);

    /// <summary>Whether the rows above one that reads <c>source target</c> are a title, and not edges among such words.</summary>
    private static bool IsTitle(TableSample sample, int header) => sample.AllFrom(header + 1, IsIntegerPair)
        || sample.Rows.FindIndex(0, header, row => row.Width != sample.Rows[header].Width) >= 0
        || (header == 1 && !Recurs(sample, 0));

    private static int CountTitles(TableSample sample, ReadOptions options)
    {
        var rows = sample.Rows;
        int usual = sample.UsualWidth();
        int words = rows.FindIndex(row => row.IsNumber(0) || (row.Width == usual && row.IsInteger(1)));
        if (words is > 0 and <= TitleRows && sample.AllFrom(words, IsIntegerPair))
        {
            // Lines of words above a table of numbers: the last may be a header, if it is as wide as the table.
            int width = sample.UsualWidth(words);
            int last = rows[words - 1].Width == width || (rows[words - 1].Width > width && sample.Separator != ' ')
                ? words - 1
                : words;
            int edgeLike = rows.FindIndex(0, last, row => row.Width == width);
            if (edgeLike < 0 || options.Header == true)
            {
                return last;
            }

            if (options.Header is null && rows.Count > 3 * words && !Recurs(sample, edgeLike))
            {
                throw sample.Error(rows[edgeLike], "this may be a title or an edge, as the ids further down are numbers. "
                    + "Pass --header yes if the words are a title and a header, or --header no if they are edges.");
            }

            return edgeLike;
        }

        // Among text ids, only a lone field above a header is surely a title.
        int top = Math.Max(0, rows.FindIndex(row => row.Width > 1 || row.IsNumber(0)));
        return top is > 0 and <= TitleRows && options.Header != false && (options.Header == true || LooksLikeHeader(sample, top))
            ? top
            : 0;
    }

    private static bool LooksLikeHeader(TableSample sample, int top)
    {
        var row = sample.Rows[top];
        if (row.Width < 2 || row.IsNumber(0) || row.IsNumber(1) || top + 1 == sample.Rows.Count)
        {
            return false;
        }

        // A word above a column of numbers, or the nameless column of row numbers that pandas writes.
        for (int column = 0; column < Math.Min(row.Width, 64); column++)
        {
            if (!row.IsNumber(column) && (row[column] != "" || column == 0) && !Recurs(sample, top)
                && ((column < 2 && MostlyIntegers(sample, top + 1, column))
                    || sample.AllFrom(top + 1, later => later.IsNumber(column))))
            {
                return true;
            }
        }

        // node1 node2 is a header, unless the vertices are called node1, node2, node3.
        string? stem = ColumnNames.FindNumberedEnds(row.Fields, out int source, out _);
        return !Recurs(sample, top) && (stem is null
            ? NamePair.Find(row.Fields).Exists(pair => IsUnlikeItsColumn(sample, top, pair))
                || (NamesTwoThings(row) && sample.AllFrom(top + 1, later => !NamesAThing(later)))
            : !sample.AllFrom(top + 1, later => HasStem(later[source], stem)));
    }

    private static bool NamesTwoThings(SampleRow row) => ColumnNames.IsThing(row[0]) && ColumnNames.IsThing(row[1]);

    private static bool NamesAThing(SampleRow row) => ColumnNames.IsThing(row[0]) || ColumnNames.IsThing(row[1]);

    private static bool HasStem(string id, string stem) =>
        stem == "" ? id.Length == 1 : ColumnNames.Key(id).StartsWith(stem, StringComparison.Ordinal);

    /// <summary>Genes such as CDK1 and CDK2 are a pair of names too, but V1 and V2 are R's columns.</summary>
    private static bool IsUnlikeItsColumn(TableSample sample, int top, NamePair pair) =>
        sample.Rows[top][pair.Source] is var name && (name is "V1" or "X1" || name is not [>= 'A' and <= 'Z', ..]
            || name is not [.., >= 'A' and <= 'z' and not '_', '0' or '1'])
        && sample.AllFrom(top + 1, later => !HasStem(later[pair.Source], pair.Stem) && !HasStem(later[pair.Target], pair.Stem)
            && later[pair.Source] != name && later[pair.Target] != name
            && NamePair.Find([later[pair.Source], later[pair.Target]]).Count == 0);

    private static bool MostlyIntegers(TableSample sample, int first, int column)
    {
        var rows = sample.Rows.GetRange(first, sample.Rows.Count - first);
        return 10 * rows.FindAll(row => row.IsInteger(column)).Count >= 9 * rows.Count;
    }
}
