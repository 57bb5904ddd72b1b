namespace BspGraph.Formats.Writing;

/// <summary>The text formats that number their vertices from 1, here in id order.</summary>
internal static class NumberedWriters
{
    public static void WriteMatrixMarket(Stream stream, Graph graph, CancellationToken cancellation)
    {
        var output = new ByteOutput(stream);
        var facts = graph.Facts;
        var (field, symmetry) = (facts.Weighted ? "real" : "pattern", facts.Directed ? "general" : "symmetric");
        output.Write($"%%MatrixMarket matrix coordinate {field} {symmetry}\n");
        output.Write($"{facts.Vertices} {facts.Vertices} {facts.Edges}\n");
        for (int vertex = 0; vertex < graph.VertexCount; vertex++)
        {
            cancellation.ThrowIfCancellationRequested();
            var targets = graph.Neighbors(vertex);
            var weights = graph.Weights(vertex);

            // A symmetric matrix keeps its lower triangle.
            for (int arc = 0; arc < targets.Length && (facts.Directed || targets[arc] <= vertex); arc++)
            {
                output.Write(vertex + 1L);
                output.Write(' ');
                WriteArc(output, targets, weights, arc);
                output.Write('\n');
            }
        }

        output.Flush();
    }

    public static void WriteMetis(Stream stream, Graph graph, CancellationToken cancellation)
    {
        var output = new ByteOutput(stream);
        output.Write($"{graph.Facts.Vertices} {graph.Facts.Edges}{(graph.Facts.Weighted ? " 1" : "")}\n");
        for (int vertex = 0; vertex < graph.VertexCount; vertex++)
        {
            cancellation.ThrowIfCancellationRequested();
            var targets = graph.Neighbors(vertex);
            var weights = graph.Weights(vertex);
            for (int arc = 0; arc < targets.Length; arc++)
            {
                output.Write(arc > 0 ? " "u8 : default);
                WriteArc(output, targets, weights, arc);
            }

            output.Write('\n');
        }

        output.Flush();
    }

    private static void WriteArc(ByteOutput output, ReadOnlySpan<int> targets, ReadOnlySpan<double> weights, int arc)
    {
        output.Write(targets[arc] + 1L);
        if (!weights.IsEmpty)
        {
            output.Write(' ');
            output.Write(weights[arc]);
        }
    }
}
