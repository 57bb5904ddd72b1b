namespace BspGraph.Formats.Writing;

internal sealed class GraphMlWriter(Stream stream, Graph graph, CancellationToken cancellation)
    : XmlGraphWriter(stream, graph, cancellation)
{
    protected override void WriteDocument(List<VertexResults.Field> fields)
    {
        Xml.WriteStartElement("graphml", "http://graphml.graphdrawing.org/xmlns");
        for (int field = 0; field < fields.Count; field++)
        {
            Leaf("key", "id", $"v{field}", "for", "node", "attr.name", fields[field].Name, "attr.type", fields[field].Type);
        }

        if (Graph.Facts.Weighted)
        {
            Leaf("key", "id", "weight", "for", "edge", "attr.name", "weight", "attr.type", "double");
        }

        Open("graph", "id", "G", "edgedefault", Direction);
        for (int vertex = 0; vertex < Graph.VertexCount; vertex++)
        {
            Open("node", "id", Graph.NameOf(vertex));
            for (int field = 0; field < fields.Count; field++)
            {
                WriteData($"v{field}", fields[field].Values[vertex]);
            }

            Close();
        }

        ForEachEdge((source, target, weight) =>
        {
            Open("edge", "source", source, "target", target);
            WriteData("weight", weight);
            Close();
        });
    }

    private void WriteData(string key, string? value)
    {
        if (value is not null)
        {
            Open("data", "key", key);
            Xml.WriteString(Checked(value));
            Close();
        }
    }
}
