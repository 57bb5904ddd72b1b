using System.Text;
using BspGraph.Formats.Sparse;
using BspGraph.Formats.Tabular;
using BspGraph.Formats.Text;

namespace BspGraph.Formats.Matrices;

/// <summary>An adjacency matrix in a text table, with or without names. Without them, vertices count from 0.</summary>
internal sealed class DenseMatrixReader
{
    private readonly Reading _reading;
    private readonly TableSample _sample;
    private readonly MatrixShape _shape;
    private readonly string[] _names;
    private readonly byte[][] _columnIds;
    private readonly Dictionary<string, int> _placeOf = [];
    private readonly bool _halves;

    private DenseMatrixReader(Reading reading, TableSample sample)
    {
        (_reading, _sample, _shape) = (reading, sample, MatrixShape.Of(sample, reading.Options));

        // The sample holds only the start of a long row.
        var top = _shape.Header ?? _shape.Rows[0];
        _names = LineReader.Read(reading.File, sample.Rule, ReadNames, top.Start);
        _columnIds = Array.ConvertAll(_names, name => Encoding.UTF8.GetBytes(MatrixCells.ColumnName(name, reading)));
        _halves = MatrixCells.SetDirection(reading, _shape.IsSymmetric);
    }

    public static void Read(Reading reading)
    {
        var sample = new TableSample(reading.File, reading.Options.Separator, reading.Options.Multiline, Limits.ListBytes);
        if (sample.Rows.Count == 0)
        {
            throw reading.File.Error("it holds no matrix. Check the export that wrote it.");
        }

        new DenseMatrixReader(reading, sample).ReadRows();
    }

    private static bool IsRow(ReadOnlySpan<byte> line) =>
        Lines.Trim(line) is var text && !Lines.IsComment(text) && !Lines.Skip(text, ",;\t ").IsEmpty;

    private string[] ReadNames(LineReader lines)
    {
        var row = new RowSplitter(_sample.Separator, int.MaxValue);
        lines.Next(out var line);
        row.Split(line);
        var names = new string[Math.Max(0, _shape.NamesFromRows?.Length ?? row.Count - _shape.FirstName)];
        for (int place = 0; place < names.Length; place++)
        {
            names[place] = _shape.NamesFromRows is { } given ? Decode(Encoding.UTF8.GetBytes(given[place]))
                : _shape.Header is null ? MatrixCells.Number(place)
                : Decode(row[_shape.FirstName + place]);
            if (!_placeOf.TryAdd(names[place], place))
            {
                throw new BadLineException(
                    $"two columns are called {Wording.Quote(names[place])}. Give each vertex its own name.");
            }
        }

        return names;
    }

    private string Decode(ReadOnlySpan<byte> name) =>
        Encoding.UTF8.GetString(_reading.File.DecodeId(FormulaGuard.Remove(name, _sample.Separator)));

    private int CountRows(ReadOnlySpan<byte> block)
    {
        int rows = 0;
        for (int at = 0; at < block.Length;)
        {
            rows += IsRow(Lines.Take(block, ref at, _sample.Rule.QuotedSeparator)) ? 1 : 0;
        }

        return rows;
    }

    private void ReadRows()
    {
        _reading.Detail("separator", _sample.SeparatorName);
        if (_reading.Options.Format is null)
        {
            _reading.Note("The table was read as an adjacency matrix. If each row is an edge, pass --columns.");
        }

        var parsers = new ParallelLines(_reading, _sample.Rule) { Numbering = _shape.RowsGoByName ? null : CountRows }
            .Read([new TextPart(_reading.File, _shape.Header?.End ?? _shape.Rows[0].Start)], sink => new Parser(this, sink));
        if (Array.Exists(parsers, parser => parser.SawWeight))
        {
            _reading.SetWeights("matrix values");
        }

        var (start, end) = _reading.ShareOf(_columnIds.Length);
        for (long column = start; column < end; column++)
        {
            _reading.Load.Sink.AddVertex(_columnIds[column]);
        }

        _reading.Expect([ParallelLines.Entries(parsers), parsers.Aggregate(0L, (sum, parser) => sum + parser.Balance)], Verify);
    }

    private void Verify(long[] sums)
    {
        bool anyRows = _reading.Options.Bipartite || (_shape.RowsGoByName && _reading.Options.Format is not null && !_halves);
        if (sums[0] != _names.Length && !anyRows)
        {
            throw _reading.File.Error(MatrixCells.NotSquare(sums[0], _names.Length).Message);
        }

        if (_halves && sums[1] != 0)
        {
            throw _reading.File.Error("the matrix is symmetric near the top, but not further down. Pass --directed.");
        }
    }

    private sealed class Parser(DenseMatrixReader matrix, EdgeSink sink) : LineParser(sink)
    {
        private readonly RowSplitter _row = new(matrix._sample.Separator, int.MaxValue);

        public bool SawWeight { get; private set; }

        public long Balance { get; private set; }

        protected override void ParseLine(ReadOnlySpan<byte> line)
        {
            // A row of a named matrix may be a hashtag's.
            bool named = matrix._shape.RowsGoByName;
            if (!IsRow(line) && !(named && _row.TrySplit(line) && matrix._placeOf.ContainsKey(TableSample.Decode(_row[0]))))
            {
                return;
            }

            _row.Split(line);
            int first = matrix._shape.FirstCell, size = matrix._names.Length;
            if (_row.Count > first + size
                || (_row.Count < first + size && line.Count(matrix._sample.Separator) < first + size - 1)
                || (_row.Count < first + size && matrix._sample.Separator == ' '))
            {
                throw new BadLineException(
                    $"the row has {_row.Count - first} cells, but the matrix has {size} columns. Mend it.");
            }

            var (place, name) = named ? RowByName() : RowByNumber();
            byte[] source = Encoding.UTF8.GetBytes(MatrixCells.RowName(name, matrix._reading));
            Entries++;
            Sink.AddVertex(source);
            for (int column = 0; first + column < _row.Count; column++)
            {
                if (_row[first + column] is var cell and not [(byte)'0'] && ValueOf(cell) is var value and not 0)
                {
                    SawWeight |= value != 1;
                    Balance += ArcBalance.Of(place, column, value);
                    if (!matrix._halves || place <= column)
                    {
                        Sink.AddEdge(source, matrix._columnIds[column], Reading.Usable(value, Sink));
                    }
                }
            }
        }

        private (long Place, string Name) RowByName() =>
            matrix.Decode(_row[0]) is var name && matrix._placeOf.TryGetValue(name, out int place) ? (place, name)
            : matrix._reading.Options.Format is not null && !matrix._halves ? (-1, name)
            : throw new BadLineException(
                $"no column is called {Wording.Quote(name)}. Mend it, or pass --format matrix --directed.");

        private (long Place, string Name) RowByNumber()
        {
            long place = Ordinal++;
            return matrix._reading.Options.Bipartite && matrix._shape.NamesFromRows is null
                ? (place, matrix._shape.FirstCell == 0 ? MatrixCells.Number(place) : matrix.Decode(_row[0]))
                : place < matrix._names.Length ? (place, matrix._names[place])
                : throw MatrixCells.NotSquare(place + 1, matrix._names.Length);
        }

        private double ValueOf(ReadOnlySpan<byte> cell) =>
            (cell is [>= (byte)'0' and <= (byte)'9', ..] ? null : MatrixShape.ValueOfWord(TableSample.Decode(cell)))
            ?? DecimalMark.ParseWeight(cell, matrix._reading.Options.DecimalComma, matrix._sample.Separator);
    }
}
