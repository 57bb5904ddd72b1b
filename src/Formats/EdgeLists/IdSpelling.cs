using System.Globalization;
using BspGraph.Formats.Tabular;
using BspGraph.Formats.Text;

namespace BspGraph.Formats.EdgeLists;

/// <summary>
/// How a text table writes its ids, so that a field that is written otherwise is not taken for one more vertex.
/// </summary>
internal sealed class IdSpelling
{
    private readonly EdgeColumns _columns;
    private readonly bool _refusesMarkers;
    private readonly bool _refusesFloats;

    public IdSpelling(List<SampleRow> rows, EdgeColumns columns, ReadOptions options)
    {
        _columns = columns;
        int integers = 0, floats = 0, names = 0, bare = 0;
        int[] ends = [columns.Source, columns.Target], vertex = [columns.Vertex];
        foreach (var row in rows)
        {
            foreach (int end in columns.IsVertexRow(row) ? vertex : ends)
            {
                bool integer = row.IsInteger(end), missing = !integer && MissingMarkers.IsEmptyOrUsual(row[end]);
                bool respelled = !integer && Numbers.IsRespelledInteger(row.Bytes(end), out _);
                (integers, floats) = (integers + (integer ? 1 : 0), floats + (respelled ? 1 : 0));
                names += integer || missing || respelled ? 0 : 1;
                bare += missing || row.IsQuoted(end) ? 0 : 1;
            }
        }

        _refusesMarkers = options.Missing is null && (names == 0 ? integers + floats > 0 : bare == 0);
        _refusesFloats = options.Columns is null && !options.Bipartite && names == 0 && integers > 0;
    }

    /// <summary>
    /// A tuple as Python prints it falls apart at the separator, and the pieces would pass for vertices. So would a whole list.
    /// </summary>
    public static void RefuseBrackets(TableSample sample, List<SampleRow> rows)
    {
        static bool IsCut(string field) => field is ['(' or '[', ..] && !field.AsSpan().ContainsAny(')', ']');
        static bool IsList(string field) => field is ['[' or '{', ..] && (field[^1] is ']' or '}' || IsCut(field));

        if (rows.Count > 0 && rows.TrueForAll(row => IsCut(row[0])))
        {
            throw sample.Error(rows[0], $"a name in brackets is cut after {Wording.Quote(rows[0][0])}, as it holds the "
                + "separator. Write the file with tabs between the names, or number the vertices first.");
        }

        if (rows.Count > 0 && rows.TrueForAll(row => IsList(row[1]) && !IsList(row[0]))
            && rows.Exists(row => row[1].Contains(',') || IsCut(row[1])))
        {
            throw sample.Error(rows[0], $"{Wording.Quote(rows[0][1])} starts a list, and is no vertex. Write each edge in a "
                + "row of its own, or pass --columns 1,2 if it is a name.");
        }
    }

    /// <exception cref="BadLineException">The id, which is no plain integer, does not fit in with the others.</exception>
    public void Check(ReadOnlySpan<byte> id, bool quoted)
    {
        if (_refusesMarkers && !quoted && MissingMarkers.IndexOfUsual(id) is >= 0 and var marker)
        {
            throw new BadLineException($"{Wording.Quote(id)} looks like a missing value, as the other ids are numbers or in "
                + $"quotes. Pass --missing {MissingMarkers.AsTyped(MissingMarkers.Usual[marker])} to read such rows as no edge, "
                + "or --missing '' if it is a name.");
        }

        if (_refusesFloats && Numbers.IsRespelledInteger(id, out long value))
        {
            throw new BadLineException(
                $"other ids are plain integers, and {Wording.Quote(id)} and {value.ToString(CultureInfo.InvariantCulture)} "
                + $"would be two vertices. Write all as integers, or pass --columns {_columns.Source + 1},{_columns.Target + 1} "
                + "if they are meant to differ.");
        }
    }
}
