using Parquet;
using Parquet.Schema;

namespace BspGraph.Formats.Columnar;

/// <summary>Writes tables as Parquet. Row groups have a fixed size, so the bytes do not depend on how the rows arrive.</summary>
internal static class ParquetTableWriter
{
    private const int GroupRows = 1 << 19;

    /// <param name="stream">The file.</param>
    /// <param name="tables">At least one.</param>
    /// <param name="directed">For a table of edges, whether they have a direction.</param>
    public static void Write(Stream stream, IEnumerable<Table> tables, bool? directed = null) =>
        WriteAsync(stream, tables, directed).GetAwaiter().GetResult();

    private static async Task WriteAsync(Stream stream, IEnumerable<Table> tables, bool? directed)
    {
        using var rest = tables.GetEnumerator();
        rest.MoveNext();
        var types = rest.Current.Columns.Select(column => column.Values.GetType()).ToArray();
        var fields = rest.Current.Columns
            .Select((column, at) => new DataField(column.Name, types[at].GetElementType()!))
            .ToArray();
        var writer = await ParquetWriter.CreateAsync(new ParquetSchema(fields), stream).ConfigureAwait(false);
        await using (writer.ConfigureAwait(false))
        {
            if (directed is not null)
            {
                string value = directed.Value ? "true" : "false";
                writer.CustomMetadata = new Dictionary<string, string> { [ParquetTable.DirectedKey] = value };
            }

            var group = Array.ConvertAll(types, type => Array.CreateInstanceFromArrayType(type, GroupRows));
            int filled = 0;
            do
            {
                for (int row = 0, count; row < rest.Current.RowCount; row += count)
                {
                    count = Math.Min(rest.Current.RowCount - row, GroupRows - filled);
                    for (int column = 0; column < group.Length; column++)
                    {
                        Array.Copy(rest.Current.Columns[column].Values, row, group[column], filled, count);
                    }

                    filled = (filled + count) % GroupRows;
                    await WriteGroup(writer, fields, group, filled == 0 ? GroupRows : 0).ConfigureAwait(false);
                }
            }
            while (rest.MoveNext());
            await WriteGroup(writer, fields, group, filled).ConfigureAwait(false);
        }
    }

    private static async Task WriteGroup(ParquetWriter writer, DataField[] fields, Array[] columns, int rows)
    {
        if (rows == 0)
        {
            return;
        }

        using var group = writer.CreateRowGroup();
        for (int column = 0; column < fields.Length; column++)
        {
            await (columns[column] switch
            {
                long[] integers => group.WriteAsync<long>(fields[column], new ReadOnlyMemory<long>(integers, 0, rows)),
                double[] reals => group.WriteAsync<double>(fields[column], new ReadOnlyMemory<double>(reals, 0, rows)),
                var texts => group.WriteAsync(fields[column], ((string[])texts)[..rows]),
            }).ConfigureAwait(false);
        }
    }
}
