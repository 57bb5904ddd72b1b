using BspGraph.Formats.Files;
using BspGraph.Formats.Labels;
using BspGraph.Formats.Tabular;
using BspGraph.Formats.Text;

namespace BspGraph.Formats.Columnar;

internal static class ColumnarLabels
{
    public static void Read(InputFile file, string format, LabelOptions options, LabelList labels)
    {
        using var table = new ColumnarTable(file, format, ColumnarEdgeReader.BatchRows);
        var (vertex, label) = ChooseColumns(table, options);
        for (int group = 0; group < table.Groups; group++)
        {
            table.Read(group, [vertex, label], ColumnarEdgeReader.BatchRows, batch =>
            {
                int row = 0;
                try
                {
                    for (; row < batch.Count; row++)
                    {
                        labels.Add(file, batch.Columns[0].TextAt(row), batch.Columns[1].TextAt(row));
                    }
                }
                catch (BadLineException bad)
                {
                    throw table.Error(batch.FirstRow + row, bad.Message);
                }

                return true;
            });
        }
    }

    /// <summary>Numbers count the columns as they are stored. Otherwise pandas' index goes first, as in its CSV files.</summary>
    private static (int Vertex, int Label) ChooseColumns(ColumnarTable table, LabelOptions options)
    {
        var all = Enumerable.Range(0, table.Names.Length);
        int[] order = options.Column?.Split(',').Any(ColumnNames.IsNumber) == true ? [.. all] : [.. table.Index.Union(all)];
        var (vertex, label) =
            LabelFile.ChooseColumns(Array.ConvertAll(order, column => table.Names[column]), order.Length, options);
        return (order[vertex], order[label]);
    }
}
