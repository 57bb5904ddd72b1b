namespace BspGraph.Formats.Tabular;

/// <summary>R's <c>write.table</c> starts each row with its name, and leaves that column out of the header.</summary>
internal static class RowNames
{
    /// <summary>The first row as a header with an empty name in front, or null if the rows do not start with names.</summary>
    public static SampleRow? Header(TableSample sample)
    {
        if (sample.Rows is not [{ Width: >= 2 } header, var below, ..] || below.Width != header.Width + 1
            || header.IsNumber(0) || header.IsNumber(1) || !sample.AllFrom(1, row => row.Width <= below.Width))
        {
            return null;
        }

        // Otherwise this may be a title, or a header that forgot the weights.
        var top = new TableTop(null, below.Width, sample.Rows[1..]);
        bool quotedAsText = top.Rows.TrueForAll(row => row.IsQuoted(0)) && header.IsQuoted(0);
        bool named = top[0].IsUnique && top[0].Kind == ValueKind.Integer
            && (quotedAsText || (top[1].Kind == ValueKind.Text && top.Rows.Count > 1 && top[0].IsSorted)
                || (top.Rows.Count >= 5 && top[0].CountsUp && !top[1].IsUnique && top.Pair(1, 2) is { CouldBeEnds: true } ends
                    && ends.IsOneSet && ends.Loops <= top.Pair(0, 1).Loops));
        return named ? header with { Fields = ["", .. header.Fields] } : null;
    }
}
