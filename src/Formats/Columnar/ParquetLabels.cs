using BspGraph.Formats.Files;
using BspGraph.Formats.Labels;

namespace BspGraph.Formats.Columnar;

internal static class ParquetLabels
{
    public static void Read(InputFile file, LabelOptions options, LabelList labels)
    {
        using var table = new ParquetTable(file);
        var columns = LabelFile.ChooseColumns(table.Names, table.Names.Length, options);
        for (int group = 0; group < table.Groups; group++)
        {
            var (vertices, values) = (table.Read(group, columns.Vertex), table.Read(group, columns.Label));
            for (int row = 0; row < vertices.Count; row++)
            {
                labels.Add(file, vertices.TextAt(row), values.TextAt(row));
            }
        }
    }
}
