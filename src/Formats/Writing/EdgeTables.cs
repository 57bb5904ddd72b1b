namespace BspGraph.Formats.Writing;

internal static class EdgeTables
{
    private const int TableRows = 8192;

    /// <summary>
    /// A graph's edges in id order as <c>source</c>, <c>target</c> and perhaps <c>weight</c>. There is always one table.
    /// </summary>
    public static IEnumerable<Table> Of(Graph graph, CancellationToken cancellation = default)
    {
        int vertex = 0, arc = 0;
        long left = graph.Facts.Edges;
        do
        {
            cancellation.ThrowIfCancellationRequested();
            int rows = (int)Math.Min(TableRows, left);
            left -= rows;
            yield return Next(graph, rows, ref vertex, ref arc);
        }
        while (left > 0);
    }

    /// <summary>The ids of the vertices with these indexes.</summary>
    public static Array IdsOf(Graph graph, int[] indexes) =>
        graph.Facts.TextIds ? Array.ConvertAll(indexes, graph.NameOf) : Array.ConvertAll(indexes, graph.IdOf);

    private static Table Next(Graph graph, int rows, ref int vertex, ref int arc)
    {
        var (sources, targets, weights) = (new int[rows], new int[rows], new double[rows]);
        bool directed = graph.Facts.Directed;
        for (int row = 0; row < rows;)
        {
            var neighbors = graph.Neighbors(vertex);
            var stored = graph.Weights(vertex);
            for (; arc < neighbors.Length && row < rows; arc++)
            {
                if (directed || neighbors[arc] >= vertex)
                {
                    (sources[row], targets[row], weights[row]) = (vertex, neighbors[arc], stored.IsEmpty ? 1 : stored[arc]);
                    row++;
                }
            }

            (vertex, arc) = arc == neighbors.Length ? (vertex + 1, 0) : (vertex, arc);
        }

        Column[] ends = [new("source", IdsOf(graph, sources)), new("target", IdsOf(graph, targets))];
        return new Table(graph.Facts.Weighted ? [.. ends, new Column("weight", weights)] : ends);
    }
}
