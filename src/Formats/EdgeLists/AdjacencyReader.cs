using BspGraph.Formats.Tabular;
using BspGraph.Formats.Text;

namespace BspGraph.Formats.EdgeLists;

/// <summary>Adjacency lists: on each line a vertex, perhaps a colon, and its neighbours.</summary>
internal static class AdjacencyReader
{
    public static void Read(Reading reading) => Read(reading, hasRelation: false);

    /// <summary>Cytoscape's SIF, in which the kind of relation stands between a vertex and its neighbours.</summary>
    public static void ReadSif(Reading reading) => Read(reading, hasRelation: true);

    private static void Read(Reading reading, bool hasRelation)
    {
        var sample = new TableSample(reading.File, reading.Options.Separator, reading.Options.Multiline, Limits.ListBytes);
        ForeignFormats.RefuseByRows(sample, reading.Options);
        IdSpelling.RefuseBrackets(sample, sample.Rows);
        reading.SetDirection(null);
        byte separator = !hasRelation && sample.Separator == '\t'
            && sample.Rows.Exists(row => row.IsInteger(0) && row[1].Contains(' '))
            ? (byte)' '
            : sample.Separator;
        var parts = new List<TextPart>();
        foreach (var file in reading.Parts)
        {
            long header = reading.Options.Header == true && sample.Rows.Count > 0 ? sample.Rows[0].End : sample.Start;
            parts.Add(new TextPart(file, file == reading.File ? header : 0));
        }

        var parsers = new ParallelLines(reading, sample.Rule).Read(parts, sink => new Parser(separator, hasRelation, sink));
        reading.Expect([ParallelLines.Entries(parsers)], sums => reading.WarnIfEmpty(sums[0]));
    }

    /// <summary>
    /// Whether a sample is surely an adjacency list, and not an edge list with some faulty rows: integers only, rows of at least
    /// three lengths, one of them too long for an edge, and no vertex at the head of two rows.
    /// </summary>
    public static bool Recognizes(TableSample sample)
    {
        var rows = sample.Rows;
        if (rows.Count > 0 && rows.TrueForAll(row => row[0].EndsWith(':')))
        {
            return true;
        }

        if (!rows.Exists(row => row.Width >= 4))
        {
            return false;
        }

        var (heads, widths) = (new HashSet<string>(), new HashSet<int>());
        rows.ForEach(row => widths.Add(row.Width));
        return widths.Count >= 3 && rows.TrueForAll(row => heads.Add(row[0]) && row.IsInteger(0) && row.IsInteger(row.Width - 1));
    }

    private sealed class Parser(byte separator, bool hasRelation, EdgeSink sink) : LineParser(sink)
    {
        private readonly RowSplitter _row = new(separator, int.MaxValue);

        protected override void ParseLine(ReadOnlySpan<byte> line)
        {
            if (Lines.IsComment(Lines.Trim(line)))
            {
                return;
            }

            _row.Split(line);
            if (_row.Count == 0)
            {
                return;
            }

            if (hasRelation && _row.Count == 2)
            {
                throw new BadLineException("a SIF line is a vertex alone, or a vertex, a relation and its neighbours. Mend it.");
            }

            // With commas between the neighbours, the first field is "1: 2".
            var head = _row[0];
            int colon = head is [.., (byte)':'] ? head.Length - 1 : head.IndexOf(": "u8);
            var source = File.DecodeId(colon < 0 ? head : head[..colon]);
            Sink.AddVertex(source);
            for (int field = 0; field < _row.Count; field++)
            {
                var target = field > 0 ? _row[field] : colon < 0 ? default : Lines.Trim(head[(colon + 1)..]);
                if (!target.IsEmpty && !(field == 1 && (hasRelation || target is [(byte)':'])))
                {
                    Entries++;
                    Sink.AddEdge(source, File.DecodeId(target));
                }
            }
        }
    }
}
