using BspGraph.Formats.Files;
using BspGraph.Formats.Tabular;
using BspGraph.Formats.Text;

namespace BspGraph.Formats.EdgeLists;

/// <summary>A list of vertices, one on each line, or a table with a column of them such as Gephi's node table.</summary>
internal static class VertexListReader
{
    public static void Read(Reading reading, string path)
    {
        foreach (var file in PartFiles.Find(path, path, reading.File.Opening))
        {
            var sample = new TableSample(file, separator: null, reading.Options.Multiline);
            var rows = sample.Rows;

            // A name with spaces needs no quotes when it has the line to itself.
            bool wholeLines = sample.Separator == ' ' && !sample.AllFrom(rows.Count > 1 ? 1 : 0, row => row.IsInteger(0));
            int header = rows.FindIndex(0, Math.Min(rows.Count, 4), row => ColumnNames.FindVertex(row.Fields) >= 0);
            header = header > 0 && rows[0].Width == rows[header].Width && !sample.AllFrom(header + 1, row => row.IsInteger(0))
                ? -1
                : header;
            int column = header < 0 || wholeLines ? 0 : ColumnNames.FindVertex(rows[header].Fields);
            header = header < 0 && sample.AllFrom(1, row => row.IsInteger(0)) && rows.Count > 2 && !rows[0].IsNumber(0)
                ? 0
                : header;
            if (header >= 0)
            {
                reading.Detail("vertex column", Wording.Quote(rows[header][column]));
            }

            var part = new TextPart(file, header < 0 ? sample.Start : rows[header].End);
            new ParallelLines(reading, sample.Rule).Read([part], sink =>
                new Parser(wholeLines ? (byte)'\t' : sample.Separator, column, sink));
            if (file.GuessedCodePage)
            {
                reading.Note(file.CodePageNote(file.Name));
            }
        }
    }

    private sealed class Parser(byte separator, int column, EdgeSink sink) : LineParser(sink)
    {
        private readonly RowSplitter _row = new(separator);

        protected override void ParseLine(ReadOnlySpan<byte> line)
        {
            if (!Lines.IsComment(Lines.Trim(line)))
            {
                _row.Split(line);
                if (_row.Count > 0)
                {
                    Sink.AddVertex(File.DecodeId(FormulaGuard.Remove(_row[column], separator)));
                }
            }
        }
    }
}
