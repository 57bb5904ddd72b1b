using BspGraph.Formats.Tabular;
using BspGraph.Formats.Text;

namespace BspGraph.Formats.Sparse;

/// <summary>
/// METIS: after the counts, line i lists the neighbours of vertex i, and an empty line is a vertex without any.
/// </summary>
internal static class MetisReader
{
    public static void Read(Reading reading)
    {
        var header = LineReader.Read(reading.File, LineRule.Lists, lines => ReadHeader(lines, reading));
        reading.SetDirection(false);
        if (header.Weighted)
        {
            reading.SetWeights("after each neighbour");
        }

        var parsers = new ParallelLines(reading, LineRule.Lists) { Numbering = PercentLines.CountWithEmpty }
            .Read([new TextPart(reading.File, header.Start)], sink => new Parser(header, sink));
        long[] counts = new long[4];
        foreach (var parser in parsers)
        {
            counts = [counts[0] + parser.Entries, counts[1] + parser.Arcs, counts[2] + parser.Loops, counts[3] + parser.Balance];
        }

        reading.Expect(counts, sums => Verify(reading, header, lines: sums[0], arcs: sums[1], loops: sums[2], balance: sums[3]));
        reading.AddNumberedVertices(header.Vertices);
    }

    /// <summary>
    /// Whether a whole small file has rows of several lengths, and just the neighbours that its first row promises.
    /// </summary>
    public static bool Recognizes(TableSample sample)
    {
        var rows = sample.Rows;
        if (!sample.IsWhole || rows.Count < 3 || rows[0].Width is < 2 or > 4
            || sample.AllFrom(0, row => row.Width == rows[0].Width)
            || !long.TryParse(rows[0][0], out long vertices) || !long.TryParse(rows[0][1], out long edges)
            || rows.Count - 1 > vertices)
        {
            return false;
        }

        long fields = -rows[0].Width;
        rows.ForEach(row => fields += row.Width);
        string flags = rows[0][2].PadLeft(3, '0');
        long weights = flags[^2] != '1' ? 0 : long.TryParse(rows[0][3], out long constraints) ? constraints : 1;
        return flags.Trim('0', '1') == ""
            && fields == (edges * (flags[^1] == '1' ? 4 : 2)) + (vertices * (weights + (flags[^3] == '1' ? 1 : 0)));
    }

    private static void Verify(Reading reading, Header header, long lines, long arcs, long loops, long balance)
    {
        // METIS has no loops, and those who write them count them either as an edge or as half of one.
        bool counted = arcs + loops == 2 * header.Edges || (arcs + (2 * loops)) / 2 == header.Edges;

        // Editors drop empty lines at the end, so missing lines are a fault only if edges are missing too.
        if (lines < header.Vertices && !counted)
        {
            throw reading.File.Error($"its header promises {header.Vertices} vertices, but it has lines for {lines}. "
                + "It may be cut short: fetch it again. If it is an edge list, pass --format edges.");
        }

        if (balance != 0)
        {
            throw reading.File.Error("some edge is not listed at both of its ends with the same weight, as METIS demands. "
                + "Mend it, and check for a stray empty line, which counts as a vertex.");
        }

        if (!counted)
        {
            throw reading.File.WrongCount(header.Edges, (arcs / 2) + loops, "edges");
        }
    }

    private static Header ReadHeader(LineReader lines, Reading reading)
    {
        lines.NextFilled('%', out var line);
        long vertices = reading.File.CheckDeclaredVertices(Numbers.Count(Lines.TakeWord(ref line), "the number of vertices"));
        long edges = Numbers.Count(Lines.TakeWord(ref line), "the number of edges");
        long flags = line.IsEmpty ? 0 : Numbers.Count(Lines.TakeWord(ref line), "the format code");
        long constraints = line.IsEmpty
            ? 1
            : Math.Max(1, Numbers.Count(Lines.TakeWord(ref line), "the number of vertex weights"));
        if (flags is not (0 or 1 or 10 or 11 or 100 or 101 or 110 or 111) || !line.IsEmpty || constraints > Limits.Columns)
        {
            throw new BadLineException("a METIS header is 'VERTICES EDGES', and perhaps a code of up to three digits 0 or 1. "
                + "Mend it, or check --format.");
        }

        return new Header(
            vertices, edges, flags % 10 == 1, (int)((flags / 100) + (flags / 10 % 10 * constraints)), lines.NextStart);
    }

    /// <summary>
    /// <paramref name="VertexFields"/> counts the vertex's own size and weights, which stand before its neighbours.
    /// </summary>
    private sealed record Header(long Vertices, long Edges, bool Weighted, int VertexFields, long Start);

    private sealed class Parser(Header header, EdgeSink sink) : LineParser(sink)
    {
        public long Arcs { get; private set; }

        public long Loops { get; private set; }

        public long Balance { get; private set; }

        protected override void ParseLine(ReadOnlySpan<byte> line)
        {
            line = Lines.Trim(line);
            if (PercentLines.IsComment(line))
            {
                return;
            }

            long source = ++Ordinal;
            if (source > header.Vertices && line.IsEmpty)
            {
                return;
            }

            if (source > header.Vertices)
            {
                throw new BadLineException($"the header's {header.Vertices} vertices have all had their line. "
                    + "Mend the header, or remove a stray empty line. If this is an edge list, pass --format edges.");
            }

            Entries++;
            for (int field = 0; field < header.VertexFields; field++)
            {
                Numbers.Count(Lines.TakeWord(ref line), "the vertex's weight");
            }

            for (long loops = 0; !line.IsEmpty;)
            {
                long target = Numbers.Vertex(Lines.TakeWord(ref line), header.Vertices);
                double weight = header.Weighted ? Reading.Usable(Numbers.Weight(Lines.TakeWord(ref line)), Sink) : 1;
                Arcs += source == target ? 0 : 1;
                Loops += source == target ? 1 : 0;
                Balance += ArcBalance.Of(source, target, weight);

                // Some list a loop twice, once for each end.
                if (source < target || (source == target && loops++ % 2 == 0))
                {
                    Sink.AddEdge(source, target, weight);
                }
            }
        }
    }
}
