using BspGraph.Formats.Tabular;
using BspGraph.Formats.Text;

namespace BspGraph.Formats.EdgeLists;

/// <summary>Which columns of a table hold what, from 0. -1 stands for none.</summary>
internal sealed record EdgeColumns(Ends Ends, int Weight)
{
    public int Source => Ends.Source;

    public int Target => Ends.Target;

    /// <summary>In a table that has rows for vertices too, whose ends are empty: the column of their ids.</summary>
    public int Vertex { get; init; } = -1;

    /// <summary>Finds the ends, and a weight that the header or an option names.</summary>
    /// <exception cref="BadLineException">The ends are in doubt, or an option names no column.</exception>
    public static EdgeColumns Choose(TableTop table, ReadOptions options)
    {
        var ends = options.Columns is null ? EndsGuess.Find(table) : ChooseEnds(table, options.Columns);
        int weight = options.WeightColumn is { } choice ? ColumnNames.Choose(table.Names, table.Width, choice, "--weight-column")
            : table.Names is not null && ColumnNames.FindWeight(table.Names) is var named && named != ends.Source
                && named != ends.Target ? named
            : -1;
        return new EdgeColumns(ends, weight) { Vertex = FindVertexColumn(table, ends) };
    }

    public bool IsVertexRow(SampleRow row) => Vertex >= 0 && row[Source] == "" && row[Target] == "";

    private static Ends ChooseEnds(TableTop table, string choice)
    {
        int Column(string name) => ColumnNames.Choose(table.Names, table.Width, name, "--columns");

        return choice.Split(',') is [var from, var to]
            ? new Ends(Column(from), Column(to))
            : throw new InputException($"--columns takes two columns with a comma between, such as 1,2, not '{choice}'.");
    }

    /// <summary>
    /// An edge's own id beside two lost ends must not become a vertex, so the sample has to show rows of both kinds.
    /// </summary>
    private static int FindVertexColumn(TableTop table, Ends ends)
    {
        if (table.Names is not { Length: > 2 } names || table.Rows.Count == 0)
        {
            return -1;
        }

        string[] others = [.. names];
        others[ends.Source] = others[ends.Target] = "";
        int column = Array.FindIndex(others, name => ColumnNames.Key(name) == "id") is >= 0 and var id
            ? id
            : ColumnNames.FindVertex(others);
        if (column < 0)
        {
            return -1;
        }

        var edges = table.Rows.FindAll(row => row[ends.Source] != "" || row[ends.Target] != "");
        var vertices = table.Rows.FindAll(row => row[ends.Source] == "" && row[ends.Target] == "").ConvertAll(row => row[column]);
        return edges.TrueForAll(row => row[column] == "")
            || (vertices.Count > 1 && edges.TrueForAll(row => vertices.Contains(row[ends.Source]))) ? column : -1;
    }
}
