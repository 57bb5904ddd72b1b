using BspGraph.Formats.Text;

namespace BspGraph.Formats.Tabular;

internal static class SeparatorGuess
{
    /// <summary>The separator under which most rows start with two integers, or failing that, have more than one field.</summary>
    public static byte From(List<byte[]> rows)
    {
        var splitter = new RowSplitter((byte)' ', int.MaxValue);

        int Count(char separator, Func<RowSplitter, bool> test)
        {
            int count = 0;
            foreach (byte[] row in rows)
            {
                splitter.TrySplit(row, (byte)separator);
                count += test(splitter) ? 1 : 0;
            }

            return count;
        }

        (char Separator, int Rows) Best(string candidates, Func<RowSplitter, bool> test)
        {
            (char Separator, int Rows) best = (' ', 0);
            foreach (char candidate in candidates)
            {
                int count = best.Rows == rows.Count ? 0 : Count(candidate, test);
                best = count > best.Rows ? (candidate, count) : best;
            }

            return best;
        }

        var numeric = Best("\t ,;|", row => Numbers.IsInteger(row[0]) && Numbers.IsInteger(row[1]));
        if (2 * numeric.Rows > rows.Count)
        {
            return (byte)numeric.Separator;
        }

        // A header that names its columns is surer than rows whose names may hold anything.
        foreach (char candidate in rows.Count > 0 ? "\t;,|" : "")
        {
            if (splitter.TrySplit(rows[0], (byte)candidate) && splitter.Count is >= 2 and < 256
                && splitter.ToStrings() is var names
                && (ColumnNames.FindVertex(names) >= 0 || ColumnNames.HasEnds(names)))
            {
                return (byte)candidate;
            }
        }

        if (rows.Count > 1 && splitter.TrySplit(rows[0], (byte)' ') && splitter.Count is >= 2 and < 256 and var width
            && ColumnNames.HasEnds(splitter.ToStrings())
            && Count(' ', row => row.Count == width || (row.Count == width + 1 && Numbers.IsInteger(row[0]))) == rows.Count)
        {
            return (byte)' ';
        }

        var delimited = Best("\t;,|", row => row.Count >= 2);
        bool spaced = delimited.Separator == ',' && Count(' ', HasCommaInWeight) >= delimited.Rows;
        return (byte)(2 * delimited.Rows >= rows.Count && !spaced ? delimited.Separator
            : numeric.Rows > 0 ? numeric.Separator
            : delimited.Rows > Count(' ', row => row.Count == 2) && !spaced ? delimited.Separator
            : ' ');
    }

    /// <summary>As in <c>a b 0,5</c>, or in the attributes that NetworkX writes after an edge.</summary>
    private static bool HasCommaInWeight(RowSplitter row) => !row[0].Contains((byte)',') && !row[1].Contains((byte)',')
        && (row[2] is [(byte)'{', ..] || (row.Count == 3 && DecimalMark.IsNumber(row[2])));
}
