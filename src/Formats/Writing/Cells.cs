using System.Globalization;

namespace BspGraph.Formats.Writing;

/// <summary>A column's values with their type found once, and not for every row. One of the three is set.</summary>
internal sealed class Cells(Column column)
{
    public string Name { get; } = column.Name;

    public long[]? Integers { get; } = column.Values as long[];

    public double[]? Reals { get; } = column.Values as double[];

    public string[]? Texts { get; } = column.Values as string[];

    public static Cells[] Of(Table table)
    {
        var cells = new Cells[table.Columns.Count];
        for (int column = 0; column < cells.Length; column++)
        {
            cells[column] = new Cells(table.Columns[column]);
        }

        return cells;
    }

    public string TextOf(int row) =>
        Integers?[row].ToString(CultureInfo.InvariantCulture)
        ?? Reals?[row].ToString(CultureInfo.InvariantCulture)
        ?? Texts![row]
        ?? "";
}
