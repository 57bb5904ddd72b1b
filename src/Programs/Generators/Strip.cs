namespace BspGraph.Programs.Generators;

/// <summary>
/// The points of one horizontal strip of a <see cref="RandomGeometric"/> graph, in id order: cell by cell from the left.
/// </summary>
internal sealed class Strip
{
    private readonly int[] _cellStarts;

    /// <param name="ids">The ids to give out, one for each point.</param>
    /// <param name="drawn">The points in any order.</param>
    /// <param name="cells">How many cells to cut the strip into.</param>
    public Strip(Interval ids, ReadOnlySpan<Point> drawn, int cells)
    {
        Ids = ids;
        Points = new Point[drawn.Length];
        _cellStarts = new int[cells + 1];
        foreach (Point point in drawn)
        {
            _cellStarts[CellOf(point)]++;
        }

        for (int cell = 1; cell <= cells; cell++)
        {
            _cellStarts[cell] += _cellStarts[cell - 1];
        }

        foreach (Point point in drawn)
        {
            Points[--_cellStarts[CellOf(point)]] = point;
        }
    }

    public Interval Ids { get; }

    public Point[] Points { get; }

    /// <summary>
    /// The indexes of the points in the cell above or below <paramref name="point"/> and in the two beside that.
    /// </summary>
    public (int Start, int End) Near(Point point)
    {
        int cell = CellOf(point);
        return (_cellStarts[Math.Max(cell - 1, 0)], _cellStarts[Math.Min(cell + 2, _cellStarts.Length - 1)]);
    }

    private int CellOf(Point point) => Math.Min((int)(point.X * (_cellStarts.Length - 1)), _cellStarts.Length - 2);
}

internal readonly record struct Point(double X, double Y)
{
    public double SquaredDistance(Point other) => (X - other.X) * (X - other.X) + (Y - other.Y) * (Y - other.Y);
}
