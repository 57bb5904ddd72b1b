using BspGraph.Formats.Text;

namespace BspGraph.Formats.Sparse;

/// <summary>DIMACS: a problem line such as <c>p sp 14 256</c>, and then arcs (<c>a 1 2 5</c>) or edges (<c>e 1 2</c>).</summary>
internal static class DimacsReader
{
    public static void Read(Reading reading)
    {
        var header = LineReader.Read(reading.File, LineRule.Rows, lines => ReadHeader(lines, reading));
        reading.SetDirection(header.Tag == 'a');
        if (header.Weighted)
        {
            reading.SetWeights("third number");
        }

        var parsers = new ParallelLines(reading, LineRule.Rows)
            .Read([new TextPart(reading.File, header.Start)], sink => new Parser(header, sink));
        reading.Expect([ParallelLines.Entries(parsers)], sums =>
        {
            // Colouring instances often list each edge twice and count it once.
            if (sums[0] != header.Entries && !(header.Tag == 'e' && sums[0] == 2 * header.Entries))
            {
                throw reading.File.WrongCount(header.Entries, sums[0], "edges");
            }
        });
        reading.AddNumberedVertices(header.Vertices);
    }

    public static bool IsProblemLine(ReadOnlySpan<byte> line) => Lines.TakeWord(ref line) is [(byte)'p']
        && Lines.TakeWord(ref line) is [>= (byte)'a' and <= (byte)'z', ..]
        && Numbers.IsInteger(Lines.TakeWord(ref line)) && Numbers.IsInteger(Lines.TakeWord(ref line));

    private static Header ReadHeader(LineReader lines, Reading reading)
    {
        if (!lines.NextFilled('c', out var line) || !IsProblemLine(line))
        {
            throw new BadLineException("a DIMACS file starts with a line like 'p sp VERTICES ARCS'. Add it, or check --format.");
        }

        Lines.TakeWord(ref line);
        var problem = Lines.TakeWord(ref line);
        if (problem.SequenceEqual("min"u8) || problem.SequenceEqual("cnf"u8))
        {
            throw new BadLineException($"a {Wording.Quote(problem)} problem is not a graph with one weight for each edge. "
                + "Write the edges as an edge list.");
        }

        byte tag = problem.StartsWith("edge"u8) || problem.SequenceEqual("col"u8) ? (byte)'e' : (byte)'a';
        long vertices = reading.File.CheckDeclaredVertices(Numbers.Count(Lines.TakeWord(ref line), "the number of vertices"));
        long entries = Numbers.Count(Lines.TakeWord(ref line), "the number of edges");
        long start = lines.NextStart;
        while (lines.NextFilled('c', out line) && line[0] == 'n')
        {
        }

        tag = line is [((byte)'a' or (byte)'e') and var letter, ..] ? letter : tag;
        for (int word = 0; word < 3; word++)
        {
            Lines.TakeWord(ref line);
        }

        return new Header(vertices, entries, tag, Weighted: !line.IsEmpty, start);
    }

    private sealed record Header(long Vertices, long Entries, byte Tag, bool Weighted, long Start);

    private sealed class Parser : LineParser
    {
        private readonly Header _header;

        public Parser(Header header, EdgeSink sink)
            : base(sink)
        {
            _header = header;
            if (header.Vertices > 0)
            {
                Scanner = new PairScanner((byte)' ')
                {
                    Tag = header.Tag,
                    Weighted = header.Weighted,
                    LeastId = 1,
                    GreatestId = header.Vertices,
                };
            }
        }

        protected override void ParseLine(ReadOnlySpan<byte> line)
        {
            var rest = Lines.Trim(line);
            if (rest is [] or [(byte)'c' or (byte)'n', ..])
            {
                return;
            }

            if (Lines.TakeWord(ref rest) is not [var tag] || tag != _header.Tag)
            {
                throw Malformed(line);
            }

            long source = Numbers.Vertex(Lines.TakeWord(ref rest), _header.Vertices);
            long target = Numbers.Vertex(Lines.TakeWord(ref rest), _header.Vertices);
            double weight = _header.Weighted ? Reading.Usable(Numbers.Weight(Lines.TakeWord(ref rest)), Sink) : 1;
            Sink.AddEdge(source, target, rest.IsEmpty ? weight : throw Malformed(line));
            Entries++;
        }

        private BadLineException Malformed(ReadOnlySpan<byte> line) => new(
            $"{Wording.Quote(line)} is not '{(char)_header.Tag} FROM TO{(_header.Weighted ? " WEIGHT" : "")}'. "
            + "Mend it, or start it with c to skip it.");
    }
}
