namespace BspGraph.Formats.Writing;

/// <summary>A result as attributes of a graph's vertices.</summary>
internal sealed class VertexResults
{
    /// <summary>
    /// An attribute holds one value. So where a vertex has several rows, each column keeps the first, and a further column with
    /// <c>_all</c> after its name lists them all.
    /// </summary>
    public VertexResults(Graph graph, IEnumerable<Table> tables)
    {
        List<Field> lists = [];
        bool overlaps = false;
        foreach (var table in tables)
        {
            var columns = Cells.Of(table);
            foreach (var cells in columns.AsSpan(1 + Attributes.Count))
            {
                string type = cells.Integers is not null ? "long" : cells.Reals is not null ? "double" : "string";
                Attributes.Add(new Field(cells.Name, type, new string?[graph.VertexCount]));
                lists.Add(new Field($"{cells.Name}_all", "string", new string?[graph.VertexCount]));
            }

            for (int row = 0; row < table.RowCount; row++)
            {
                // A program may have added the vertex, and the input has no place for it.
                int vertex = graph.IndexOf(columns[0].TextOf(row));
                for (int column = 0; vertex >= 0 && column < lists.Count; column++)
                {
                    string value = columns[column + 1].TextOf(row);
                    string? earlier = lists[column].Values[vertex];
                    overlaps |= earlier is not null;
                    Attributes[column].Values[vertex] ??= value;
                    lists[column].Values[vertex] = earlier is null ? value : $"{earlier},{value}";
                }
            }
        }

        Attributes.AddRange(overlaps ? lists : []);
    }

    public List<Field> Attributes { get; } = [];

    /// <summary>The <paramref name="Type"/> is spelled as both GraphML and GEXF have it. The values go by vertex index.</summary>
    internal sealed record Field(string Name, string Type, string?[] Values);
}
