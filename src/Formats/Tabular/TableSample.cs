using System.Text;
using System.Text.Unicode;
using BspGraph.Formats.Files;
using BspGraph.Formats.Text;

namespace BspGraph.Formats.Tabular;

/// <summary>The top of a text table, from which its layout is worked out. Every worker sees the same one.</summary>
internal sealed class TableSample
{
    public const int MaxRows = 400;

    private const int MaxBytes = 1 << 20;

    /// <summary>Enough of a long row to tell its separator, and that it is wider than an edge.</summary>
    private const int RowPrefixBytes = 16 << 10;

    private readonly List<Line> _lines = [];
    private readonly List<Line> _comments = [];

    public TableSample(InputFile file, char? separator, bool multiline, int maxLineBytes = Limits.RowBytes)
    {
        File = file;
        if (separator is > '~' or '"' or '\n' or '\r')
        {
            throw file.Error($"'{separator}' cannot be a separator. Use an ASCII character other than a quote.");
        }

        Rule = new LineRule(maxLineBytes);
        byte? declared = ReadLines();
        Separator = (byte?)separator ?? declared ?? SeparatorGuess.From(_lines.ConvertAll(line => line.Text));
        var splitter = new RowSplitter(Separator, int.MaxValue);
        if (multiline || _lines.Exists(line => line.Text.Length < RowPrefixBytes && !splitter.TrySplit(line.Text)))
        {
            Rule = Rule with { QuotedSeparator = Separator };
            ReadLines();
        }

        Rows = _lines.ConvertAll(line => Split(line, splitter)).FindAll(row => row.Width > 0);
        Comments = _comments.ConvertAll(line =>
            Split(line with { Text = Lines.Skip(line.Text, "#%/").ToArray() }, splitter));
        FirstComments = _comments.GetRange(0, Math.Min(2, _comments.Count)).ConvertAll(line => Decode(line.Text));
    }

    public InputFile File { get; }

    public byte Separator { get; }

    public LineRule Rule { get; }

    /// <summary>The rows that are neither empty nor comments.</summary>
    public List<SampleRow> Rows { get; }

    /// <summary>The comments, split like rows after their mark.</summary>
    public List<SampleRow> Comments { get; }

    /// <summary>The first two comments, as written.</summary>
    public List<string> FirstComments { get; }

    /// <summary>Whether the sample reaches the end of the file.</summary>
    public bool IsWhole { get; private set; }

    /// <summary>Where the table starts, past a <c>sep=</c> line.</summary>
    public long Start { get; private set; }

    public string SeparatorName => Separator switch
    {
        (byte)' ' => "space",
        (byte)'\t' => "tab",
        (byte)',' => "comma",
        (byte)';' => "semicolon",
        _ => ((char)Separator).ToString(),
    };

    /// <summary>
    /// The commonest number of fields in the rows from <paramref name="first"/> on; of equally common ones, the earliest.
    /// </summary>
    public int UsualWidth(int first = 0)
    {
        var counts = new Dictionary<int, int>();
        int usual = 0, most = 0;
        for (int row = Rows.Count - 1; row >= first; row--)
        {
            counts.TryGetValue(Rows[row].Width, out int count);
            counts[Rows[row].Width] = ++count;
            (usual, most) = count >= most ? (Rows[row].Width, count) : (usual, most);
        }

        return usual;
    }

    /// <summary>Whether every row from <paramref name="first"/> on passes, and there is one.</summary>
    public bool AllFrom(int first, Predicate<SampleRow> test) =>
        first < Rows.Count && Rows.FindIndex(first, row => !test(row)) < 0;

    public InputException Error(SampleRow row, string problem) => File.ErrorAt(row.Start, problem);

    public static string Decode(ReadOnlySpan<byte> text) =>
        (Utf8.IsValid(text) ? Encoding.UTF8 : Encoding.Latin1).GetString(text);

    private static SampleRow Split(Line line, RowSplitter splitter)
    {
        splitter.TrySplit(line.Text);
        var fields = new string[splitter.Count];
        for (int field = 0; field < fields.Length; field++)
        {
            fields[field] = Decode(splitter[field]);
        }

        return new SampleRow(line.Start, line.End, fields)
        {
            Quoted = splitter.Quoted,
            IsCut = line.Text.Length == RowPrefixBytes,
        };
    }

    /// <returns>The separator that a <c>sep=</c> line declares.</returns>
    private byte? ReadLines()
    {
        _lines.Clear();
        _comments.Clear();
        byte? declared = null;
        long bytes = 0;
        using var reader = new LineReader(File, Rule);
        while (_lines.Count < MaxRows && bytes < MaxBytes && !(IsWhole = !reader.Next(out var text)))
        {
            if (text.IsEmpty)
            {
                continue;
            }

            var line = new Line(reader.LineStart, reader.NextStart, text[..Math.Min(text.Length, RowPrefixBytes)].ToArray());
            var hint = text is [(byte)'"', .. var quoted, (byte)'"'] ? quoted : text;
            if (_lines.Count == 0 && hint.Length > 4 && Ascii.EqualsIgnoreCase(hint[..4], "sep="u8)
                && !hint[4..].ContainsAnyExcept(hint[4]))
            {
                (declared, Start) = (hint[4], line.End);
            }
            else if (Lines.IsComment(Lines.Trim(text)))
            {
                // Of very many comments, the first ones and the one just above the data say the most.
                if (_comments.Count == MaxRows)
                {
                    _comments.RemoveAt(MaxRows - 1);
                }

                _comments.Add(line with { Text = Lines.Trim(line.Text).ToArray() });
            }
            else if (!Lines.Skip(Lines.Trim(text), ",;\t ").IsEmpty)
            {
                _lines.Add(line);
                bytes += text.Length;
            }
        }

        return declared;
    }

    private sealed record Line(long Start, long End, byte[] Text);
}
