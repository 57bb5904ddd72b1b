using System.Globalization;
using System.Text;
using BspGraph.Formats.Files;
using BspGraph.Formats.Tabular;
using BspGraph.Formats.Text;

namespace BspGraph.Formats.Labels;

/// <summary>Labels in a text file, in any of <see cref="LabelOptions.Layouts"/>.</summary>
internal sealed class LabelTable
{
    private const int TitleRows = 12;

    private readonly InputFile _file;
    private readonly LabelOptions _options;
    private readonly LabelList _labels;
    private readonly TableSample _sample;
    private readonly RowSplitter _row;
    private readonly SampleRow? _header;
    private readonly List<SampleRow> _data;
    private readonly long _start;

    public LabelTable(InputFile file, LabelOptions options, LabelList labels)
    {
        (_file, _options, _labels) = (file, options, labels);

        // All is read in order anyway, so quoted line breaks cost nothing.
        _sample = new TableSample(file, options.Separator, multiline: true, Limits.ListBytes);
        _row = new RowSplitter(_sample.Separator, int.MaxValue);
        int header = FindHeader();
        _header = header >= 0 ? _sample.Rows[header] : null;
        if (options.Header != false && options.Layout is null or "rows" && RowNames.Header(_sample) is { } shifted)
        {
            (header, _header) = (0, shifted);
        }

        int first = header >= 0 ? header + 1 : CountTitles();
        _data = _sample.Rows.GetRange(first, _sample.Rows.Count - first);
        _start = first > 0 ? _sample.Rows[first - 1].End : _sample.Start;
    }

    public void Read()
    {
        string layout = _options.Layout ?? GuessLayout();
        int width = _header?.Width ?? _sample.UsualWidth(_sample.Rows.Count - _data.Count);
        var columns = layout == "rows" && _data.Count > 0
            ? LabelFile.ChooseColumns(_header?.Fields, Math.Max(2, width), _options)
            : (0, 1);
        Action<long> readRow = layout switch
        {
            "rows" => _ => ReadPair(columns.Item1, columns.Item2, Math.Max(2, width)),
            "communities" => ReadCommunity,
            "memberships" => _ => ReadMemberships(),
            "bare" when _options.AllowsBareList => _ => ReadBareLabel(),
            "from-0" or "from-1" => row => ReadLoneLabel(layout == "from-0" ? row : row + 1),
            _ => throw new InputException($"{_options.Flag("layout")} takes one of {LabelOptions.Layouts}, and not '{layout}'."),
        };
        LineReader.Read(_file, _sample.Rule, start: _start, read: lines =>
        {
            long rows = 0;
            while (lines.Next(out var line))
            {
                if (Split(line))
                {
                    readRow(rows++);
                }
            }

            return rows;
        });
    }

    private static string Number(long number) => number.ToString(CultureInfo.InvariantCulture);

    private bool Split(ReadOnlySpan<byte> line)
    {
        var text = Lines.Trim(line);
        if (Lines.IsComment(text))
        {
            // Under a header, #tag is a vertex.
            return _header is not null && _sample.Separator != ' ' && text is [_, not ((byte)' ' or (byte)'#' or (byte)'/'), ..]
                && _row.TrySplit(line) && _row.Count == _header.Width;
        }

        if (!_row.TrySplit(line))
        {
            throw new BadLineException("a quote is not closed. Close it.");
        }

        return _row.Count > 0 && text.ContainsAnyExcept(",;"u8);
    }

    private ReadOnlySpan<byte> Vertex(int field) => FormulaGuard.Remove(_row[field], _sample.Separator);

    private void ReadPair(int vertex, int label, int width)
    {
        // Between blanks an empty field cannot be seen, so a missing one could be any.
        if (_row.Count > width || (_row.Count < width && _sample.Separator == ' '))
        {
            throw new BadLineException(
                $"the row has {Wording.Fields(_row.Count)}, but others have {width}. Mend it, or pass {_options.Flag("layout")} "
                + "communities if each line lists a community, or memberships if a vertex and its labels.");
        }

        _labels.Add(_file, Vertex(vertex), _row[label]);
    }

    private void ReadCommunity(long number)
    {
        string label = Number(number);
        for (int field = 0; field < _row.Count; field++)
        {
            if (!_row[field].IsEmpty)
            {
                _labels.Add(Encoding.UTF8.GetString(_file.DecodeId(Vertex(field))), label);
            }
        }
    }

    private void ReadMemberships()
    {
        for (int field = 1; field < _row.Count; field++)
        {
            // The LFR generator puts a tab after the vertex, and spaces between its labels.
            for (var labels = _row[field]; !labels.IsEmpty;)
            {
                _labels.Add(_file, Vertex(0), Lines.TakeWord(ref labels));
            }
        }
    }

    private void ReadLoneLabel(long vertex) => _labels.Add(
        _file, Encoding.UTF8.GetBytes(Number(vertex)), _row.Count == 1 || _sample.Separator == ' '
            ? Encoding.UTF8.GetBytes(string.Join(' ', _row.ToStrings()))
            : throw new BadLineException($"the row has more than a label. Mend it, or check {_options.Flag("layout")}."));

    private void ReadBareLabel() => _labels.Add(null, _row.Count == 1 && long.TryParse(_row[0], out long label)
        ? Number(label)
        : throw new BadLineException("the line must hold one whole number. Mend it."));

    /// <returns>The header's row, or -1.</returns>
    private int FindHeader()
    {
        var rows = _sample.Rows;
        if (_options.Header == false || rows.Count == 0)
        {
            return -1;
        }

        // pandas calls a series without a name 0.
        if (rows[0].Fields is [var index, "0"] && (index == "" || (ColumnNames.FindVertex([index]) >= 0
            && _sample.AllFrom(1, later => later.IsInteger(0)))))
        {
            return 0;
        }

        int usual = _sample.UsualWidth();
        for (int at = 0; at < Math.Min(rows.Count, TitleRows) && !rows[at].IsInteger(0); at++)
        {
            var (row, next) = (rows[at], at + 1);
            bool known = ColumnNames.FindVertex(row.Fields) >= 0 || ColumnNames.FindLabel(row.Fields) >= 0;
            bool asked = _options.Column?.Split(',')[^1] is { } column && !ColumnNames.IsNumber(column)
                && ColumnNames.FindNamed(row.Fields, column) >= 0;
            bool aboveNumbers = _sample.AllFrom(next, later => later.IsInteger(0))
                || _sample.AllFrom(next, later => later.IsInteger(1));
            bool words = Array.TrueForAll(row.Fields, field => !long.TryParse(field, out _));
            bool fits = row.Width >= 2
                && (row.Width == usual || (row.Width > usual && _sample.Separator != ' ') || next == rows.Count);
            if (fits && (asked || (words && (aboveNumbers || (known && IsUnique(at))))))
            {
                return at;
            }
        }

        return _options.Header == true
            ? Math.Max(0, usual > 1 && _options.Layout is null ? rows.FindIndex(row => row.Width > 1) : 0)
            : -1;
    }

    /// <summary>A label such as "class" comes again further down, and a column's name does not.</summary>
    private bool IsUnique(int row) => _sample.Rows.FindIndex(row + 1, later => later[1] == _sample.Rows[row][1]) < 0;

    /// <summary>Lines of words above rows of numbers.</summary>
    private int CountTitles()
    {
        int words = _sample.Rows.FindIndex(row => row.IsInteger(0) || row.IsInteger(1));
        return _options.Header is null && words is > 0 and <= TitleRows && _sample.Rows.Count > 3 * words
            && _sample.AllFrom(words, row => row.IsInteger(0)) ? words : 0;
    }

    private string GuessLayout()
    {
        if (_header is not null || _options.Column is not null || _data.Count == 0)
        {
            return "rows";
        }

        string flag = _options.Flag("layout");
        if (_data.TrueForAll(row => row.Width == 1))
        {
            return _options.AllowsBareList ? "bare" : throw _sample.Error(
                _data[0],
                "each line has one field. If line by line they are the labels of vertices 0, 1, 2 or 1, 2, 3, "
                + $"pass {flag} from-0 or from-1. If each is a community of one vertex, pass {flag} communities.");
        }

        // LFR: "7<tab>2 5" is vertex 7 in two communities.
        if (_data.TrueForAll(row => row.IsInteger(0)) && _sample.Separator is (byte)'\t' or (byte)' ' && HasTabThenSpaces())
        {
            return "memberships";
        }

        var members = new HashSet<string>();
        bool disjoint = _data.TrueForAll(row => Array.TrueForAll(row.Fields, members.Add));
        int pairs = _data.FindAll(row => row.Width == 2).Count;
        if (pairs == _data.Count || (!disjoint && 2 * pairs > _data.Count && _data.TrueForAll(row => row.Width <= 2)))
        {
            return "rows";
        }

        // One row for each vertex in turn is a table, however wide.
        bool counting = _data.Count > 2 && Enumerable.Range(1, _data.Count - 1).All(row =>
            long.TryParse(_data[row][0], out long id) && long.TryParse(_data[row - 1][0], out long before) && id == before + 1);
        bool sameWidth = _data.TrueForAll(row => row.Width == _data[0].Width);
        bool repeatsInColumn = sameWidth && _data.Count > 3 && Enumerable.Range(1, Math.Min(8, _data[0].Width - 1))
            .Any(column => 2 * _data.Select(row => row[column]).Distinct().Count() <= _data.Count);
        return disjoint || !(counting || repeatsInColumn || 10 * pairs > 9 * _data.Count) ? "communities" : throw _sample.Error(
            _data.Find(row => row.Width > 2) ?? _data[0],
            $"it is not clear what a row is. Pass {flag} communities if it lists a community, {flag} memberships if a vertex "
            + $"and its labels, or {_options.Flag("column")} with a number if it is a table.");
    }

    private bool HasTabThenSpaces() => LineReader.Read(_file, _sample.Rule, start: _start, read: lines =>
    {
        bool several = false;
        for (int row = 0; row < _data.Count && lines.NextFilled('#', out var line); row++)
        {
            var labels = line[(line.IndexOf((byte)'\t') + 1)..];
            if (line.Count((byte)'\t') != 1 || labels.ContainsAnyExceptInRange((byte)' ', (byte)'9'))
            {
                return false;
            }

            several |= Lines.Trim(labels).Contains((byte)' ');
        }

        return several;
    });
}
