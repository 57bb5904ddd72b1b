using BspGraph.Formats.Tabular;

namespace BspGraph.Formats.EdgeLists;

/// <summary>
/// A Matrix Market banner whose size line is a comment, as Network Repository puts above edge lists. The order of the three
/// counts varies, and the ids may start at 0.
/// </summary>
internal sealed record BannerOverEdges(bool Directed, long Entries)
{
    public static BannerOverEdges? Find(TableSample sample)
    {
        if (sample.FirstComments is not [var banner, _] || sample.Rows is not [var first, ..]
            || !banner.Contains("MatrixMarket matrix coordinate", StringComparison.OrdinalIgnoreCase)
            || sample.Comments.FindLast(comment => comment.Start < first.Start) is not { } sizes
            || Array.ConvertAll(string.Join(' ', sizes.Fields).Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries), Count)
                is not [>= 0 and var one, >= 0 and var vertices, >= 0 and var other]
            || (one != vertices && other != vertices))
        {
            return null;
        }

        bool hasSizeLine = first.Width == 3 && first[0] == first[1] && first.IsInteger(2) && Count(first[0]) > 1
            && sample.Rows.TrueForAll(row => Count(row[0]) <= Count(first[0]) && Count(row[1]) <= Count(first[0]));
        return hasSizeLine
            ? null
            : new BannerOverEdges(banner.Contains("general", StringComparison.OrdinalIgnoreCase), one == vertices ? other : one);
    }

    private static long Count(string text) => long.TryParse(text, out long count) ? count : -1;
}
