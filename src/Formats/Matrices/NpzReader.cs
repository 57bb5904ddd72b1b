using System.Text;
using BspGraph.Formats.Files;
using BspGraph.Formats.Sparse;
using BspGraph.Formats.Text;

namespace BspGraph.Formats.Matrices;

/// <summary>
/// A sparse matrix as SciPy's <c>save_npz</c> writes it. Vertices count from 0. Nothing states whether it is symmetric, so every
/// worker passes over it once to see, and then again to take its share of the rows.
/// </summary>
internal sealed class NpzReader
{
    private readonly InputFile _file;
    private readonly string _layout;
    private readonly long _rows;
    private readonly long _columns;

    private NpzReader(InputFile file)
    {
        _file = file;
        using var format = NpyArray.Open(file, "format");
        using var shape = NpyArray.Open(file, "shape");
        _layout = format.NextText();
        (_rows, _columns) = shape.Shape is [2]
            ? (shape.NextInteger(), shape.NextInteger())
            : throw new BadLineException("its array has not two dimensions, so it is no matrix.");
        file.CheckDeclaredVertices(Math.Min(_rows, _columns) >= 0 ? Math.Max(_rows, _columns) : throw shape.Damaged());
        format.Finish();
        shape.Finish();
    }

    private delegate void Visit(long row, long column, double value);

    public static void Read(Reading reading)
    {
        try
        {
            new NpzReader(reading.File).PassOn(reading);
        }
        catch (BadLineException bad)
        {
            throw reading.File.Error(bad.Message);
        }
    }

    private static byte[] Id(string name) => Encoding.UTF8.GetBytes(name);

    private void PassOn(Reading reading)
    {
        bool sides = reading.Options.Bipartite, weighted = false;
        long balance = 0;
        if (_rows != _columns && !sides)
        {
            throw MatrixCells.NotSquare(_rows, _columns);
        }

        if (!sides && !reading.Options.Directed)
        {
            VisitCells((row, column, value) => balance += ArcBalance.Of(row, column, value));
        }

        bool halves = MatrixCells.SetDirection(reading, symmetric: balance == 0);
        var sink = reading.Load.Sink;
        byte[] RowId(long row) => Id(MatrixCells.RowName(MatrixCells.Number(row), reading));
        byte[] ColumnId(long column) => Id(MatrixCells.ColumnName(MatrixCells.Number(column), reading));

        VisitCells((row, column, value) =>
        {
            weighted |= value != 1;
            if (row % reading.Workers != reading.Worker || (halves && row > column))
            {
                return;
            }

            if (sides)
            {
                sink.AddEdge(RowId(row), ColumnId(column), Reading.Usable(value, sink));
            }
            else
            {
                sink.AddEdge(row, column, Reading.Usable(value, sink));
            }
        });
        if (weighted)
        {
            reading.SetWeights("matrix values");
        }

        if (!sides)
        {
            reading.AddNumberedVertices(_rows, first: 0);
            return;
        }

        for (var (vertex, end) = reading.ShareOf(_rows + _columns); vertex < end; vertex++)
        {
            reading.Load.Cancellation.ThrowIfCancellationRequested();
            sink.AddVertex(vertex < _rows ? RowId(vertex) : ColumnId(vertex - _rows));
        }
    }

    /// <summary>Visits the cells that are not zero. A stored zero is what is left of a removed edge, or fills a block.</summary>
    private void VisitCells(Visit visit)
    {
        using var data = NpyArray.Open(_file, "data");
        void Cell(long row, long column)
        {
            if (data.NextReal() is var value and not 0)
            {
                bool inside = row >= 0 && row < _rows && column >= 0 && column < _columns;
                visit(row, column, inside ? value : throw new BadLineException("an entry is outside the matrix. Save it again."));
            }
        }

        switch (_layout, data.Shape)
        {
            case ("csr", [var count]):
                VisitCompressed(_rows, count, Cell);
                break;
            case ("csc", [var count]):
                VisitCompressed(_columns, count, (column, row) => Cell(row, column));
                break;
            case ("bsr", [var count, > 0 and < 1 << 30 and var height, > 0 and < 1 << 30 and var width]):
                VisitCompressed(_rows / height, count, (row, column) =>
                {
                    for (long cell = 0; cell < height * width; cell++)
                    {
                        Cell((row * height) + (cell / width), (column * width) + (cell % width));
                    }
                });
                break;
            case ("coo", [var count]):
                VisitListed(count, Cell);
                break;
            default:
                throw new BadLineException(
                    $"its matrix has the layout {Wording.Quote(_layout)}, which is not read. Save it as CSR.");
        }

        data.Finish();
    }

    private void VisitCompressed(long lines, long count, Action<long, long> visit)
    {
        using var starts = NpyArray.Open(_file, "indptr");
        using var indices = NpyArray.Open(_file, "indices");
        long entry = starts.Shape is [var length] && length == lines + 1 && starts.NextInteger() == 0
            ? 0
            : throw starts.Damaged();
        for (long line = 0; line < lines; line++)
        {
            long end = starts.NextInteger();
            for (end = end >= entry && end <= count ? end : throw starts.Damaged(); entry < end; entry++)
            {
                visit(line, indices.NextInteger());
            }
        }

        starts.Finish();
        indices.Finish();
    }

    private void VisitListed(long count, Action<long, long> visit)
    {
        using var rows = NpyArray.Open(_file, "row");
        using var columns = NpyArray.Open(_file, "col");
        for (long entry = 0; entry < count; entry++)
        {
            visit(rows.NextInteger(), columns.NextInteger());
        }

        rows.Finish();
        columns.Finish();
    }
}
