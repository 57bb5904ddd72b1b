namespace BspGraph.Exchange;

/// <summary>
/// The ranks in rows and columns. What one rank tells all goes along its row, and from there down each column: two hops, and
/// about 2 √N batches from each rank in place of N. A few ranks are one row, and so keep their single hop.
/// </summary>
internal readonly struct Grid(int ranks)
{
    private const int MostInOneRow = 8;

    public int Columns { get; } = ranks <= MostInOneRow ? ranks : (int)Math.Ceiling(Math.Sqrt(ranks));

    public int Rows => (ranks + Columns - 1) / Columns;

    public int ColumnOf(int rank) => rank % Columns;

    public int RowOf(int rank) => rank / Columns;

    /// <summary>Whether <paramref name="to"/> passes on the words of <paramref name="from"/> to another column.</summary>
    public bool IsFirstHop(int from, int to)
    {
        // Where the last row is short, the row above stands in.
        int relay = from - ColumnOf(from) + ColumnOf(to);
        return relay != from && to == (relay < ranks ? relay : relay - Columns);
    }

    public bool IsSecondHop(int from, int to) => from != to && ColumnOf(from) == ColumnOf(to);

    /// <summary>Whether the one rank sends the other a batch in every round.</summary>
    public bool Links(int from, int to) => IsFirstHop(from, to) || IsSecondHop(from, to);
}
