using System.Globalization;
using BspGraph.Formats.Text;

namespace BspGraph.Formats.Matrices;

/// <summary>
/// What a matrix means as a graph, however it is stored: the cell in row i and column j is the edge from i to j.
/// </summary>
internal static class MatrixCells
{
    /// <summary>A symmetric matrix is an undirected graph, unless the user wants its arcs.</summary>
    /// <returns>Whether each edge stands in two cells, of which one is to be read.</returns>
    public static bool SetDirection(Reading reading, bool symmetric)
    {
        bool arcs = !symmetric && !reading.Options.Bipartite;
        reading.SetDirection(arcs ? true : null);
        if (arcs && !reading.Options.Directed && !reading.Load.Undirected)
        {
            reading.Note("The matrix is not symmetric, so its edges are directed, from row to column.");
        }

        return !reading.Load.Directed && !reading.Options.Bipartite;
    }

    public static string RowName(string name, Reading reading) => reading.Options.Bipartite ? "left:" + name : name;

    public static string ColumnName(string name, Reading reading) => reading.Options.Bipartite ? "right:" + name : name;

    public static string Number(long vertex) => vertex.ToString(CultureInfo.InvariantCulture);

    public static BadLineException NotSquare(long rows, long columns) => new(
        $"the matrix is {rows} by {columns}, and a graph's is square. If rows and columns are two sides, pass --bipartite.");
}
