using System.Text;
using BspGraph.Formats.Text;

namespace BspGraph.Formats.Sparse;

/// <summary>Matrix Market: the entry in row i and column j is the edge from i to j.</summary>
internal static class MatrixMarketReader
{
    private enum Symmetry
    {
        General,
        Symmetric,
        Skew,
    }

    public static void Read(Reading reading)
    {
        var header = LineReader.Read(reading.File, LineRule.Rows, lines => ReadHeader(lines, reading));
        reading.SetDirection(header.Symmetry != Symmetry.Symmetric);
        if (header.HasValues)
        {
            reading.SetWeights("matrix values");
        }

        var lines = new ParallelLines(reading, LineRule.Rows) { Numbering = header.IsDense ? PercentLines.CountFilled : null };
        var parsers = lines.Read(
            [new TextPart(reading.File, header.Start)], sink => new Parser(header, reading.KeepsWeights, sink));
        reading.ExpectEntries(ParallelLines.Entries(parsers), header.Entries, "entries");
        reading.AddNumberedVertices(header.Size);
    }

    private static Header ReadHeader(LineReader lines, Reading reading)
    {
        lines.NextFilled('\0', out var line);
        string[] banner = Encoding.UTF8.GetString(line).ToLowerInvariant().TrimStart('%')
            .Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);
        if (banner is not ["matrixmarket", "matrix", ("coordinate" or "array") and var storage, var field, var symmetry, ..])
        {
            throw new BadLineException("a Matrix Market file starts like '%%MatrixMarket matrix coordinate real general'. "
                + "Add that line, or pass --format edges.");
        }

        if (field == "complex" || symmetry == "hermitian")
        {
            throw new BadLineException(
                "the matrix is complex, and an edge's weight is a real number. Save its pattern or its magnitudes.");
        }

        if (field is not ("real" or "double" or "integer" or "unsigned-integer" or "pattern")
            || (storage, field) is ("array", "pattern")
            || symmetry is not ("general" or "symmetric" or "skew-symmetric"))
        {
            throw new BadLineException($"{Wording.Quote($"{storage} {field} {symmetry}")} is no kind of matrix. "
                + "Write real, integer or pattern, and then general, symmetric or skew-symmetric.");
        }

        lines.NextFilled('%', out line);
        long rows = Numbers.Count(Lines.TakeWord(ref line), "the number of rows");
        long columns = Numbers.Count(Lines.TakeWord(ref line), "the number of columns");
        if (rows != columns)
        {
            throw new BadLineException($"the matrix is {rows} by {columns}, and a graph's is square. "
                + "For a bipartite graph, write an edge list with distinct ids for the two sides.");
        }

        reading.File.CheckDeclaredVertices(rows);
        var kind = symmetry == "general" ? Symmetry.General : symmetry == "symmetric" ? Symmetry.Symmetric : Symmetry.Skew;
        long entries = storage == "coordinate" ? Numbers.Count(Lines.TakeWord(ref line), "the number of entries")
            : rows > int.MaxValue ? throw new BadLineException($"a dense matrix cannot have {rows} rows. Mend the count.")
            : kind == Symmetry.General ? rows * rows
            : rows * (kind == Symmetry.Skew ? rows - 1 : rows + 1) / 2;
        return new Header(rows, entries, kind, field != "pattern", storage == "array", lines.NextStart);
    }

    private sealed record Header(long Size, long Entries, Symmetry Symmetry, bool HasValues, bool IsDense, long Start);

    private sealed class Parser : LineParser
    {
        private readonly Header _header;
        private readonly bool _keepsWeights;

        // The column that a dense matrix has reached, and the entries before it. A thread's blocks come in order.
        private long _column = 1;
        private long _beforeColumn;

        public Parser(Header header, bool keepsWeights, EdgeSink sink)
            : base(sink)
        {
            (_header, _keepsWeights) = (header, keepsWeights);
            if (header is { IsDense: false, Symmetry: not Symmetry.Skew, Size: > 0 })
            {
                Scanner = new PairScanner((byte)' ') { Weighted = header.HasValues, LeastId = 1, GreatestId = header.Size };
            }
        }

        protected override void ParseLine(ReadOnlySpan<byte> line)
        {
            line = Lines.Trim(line);
            if (!PercentLines.IsFilled(line))
            {
                return;
            }

            long size = _header.Size;
            var (row, column) = _header.IsDense
                ? NextCell()
                : (Numbers.Vertex(Lines.TakeWord(ref line), size), Numbers.Vertex(Lines.TakeWord(ref line), size));
            var word = _header.HasValues ? Lines.TakeWord(ref line) : default;
            double value = _header.HasValues && (_keepsWeights || _header.IsDense) ? Numbers.Weight(word) : 1;
            if (!line.IsEmpty)
            {
                throw new BadLineException(
                    $"{Wording.Quote(Lines.Trim(line))} follows the entry. Remove it, or mend the first line.");
            }

            Entries++;
            if (!_header.IsDense || value != 0)
            {
                Sink.AddEdge(row, column, Reading.Usable(value, Sink));
                if (_header.Symmetry == Symmetry.Skew && row != column)
                {
                    Sink.AddEdge(column, row, Reading.Usable(-value, Sink));
                }
            }
        }

        /// <summary>A dense matrix is stored column by column, and a symmetric one from the diagonal down.</summary>
        private (long Row, long Column) NextCell()
        {
            if (Ordinal >= _header.Entries)
            {
                throw new BadLineException(
                    $"the matrix is full after {_header.Entries} entries. Remove the rest, or mend its size.");
            }

            while (true)
            {
                long firstRow = _header.Symmetry switch
                {
                    Symmetry.General => 1,
                    Symmetry.Symmetric => _column,
                    _ => _column + 1,
                };
                if (firstRow + Ordinal - _beforeColumn <= _header.Size)
                {
                    return (firstRow + Ordinal++ - _beforeColumn, _column);
                }

                _beforeColumn += _header.Size - firstRow + 1;
                _column++;
            }
        }
    }
}
