namespace BspGraph.Formats.Writing;

/// <summary>Writes GEXF 1.2, the version that both Gephi and NetworkX read.</summary>
internal sealed class GexfWriter(Stream stream, Graph graph, CancellationToken cancellation)
    : XmlGraphWriter(stream, graph, cancellation)
{
    protected override void WriteDocument(List<VertexResults.Field> fields)
    {
        Xml.WriteStartElement("gexf", "http://www.gexf.net/1.2draft");
        Xml.WriteAttributeString("version", "1.2");
        Open("graph", "mode", "static", "defaultedgetype", Direction);
        Open("attributes", "class", "node");
        for (int field = 0; field < fields.Count; field++)
        {
            Leaf("attribute", "id", $"v{field}", "title", fields[field].Name, "type", fields[field].Type);
        }

        Close();
        Open("nodes");
        for (int vertex = 0; vertex < Graph.VertexCount; vertex++)
        {
            WriteNode(vertex, fields);
        }

        Close();
        Open("edges");
        long edge = 0;
        ForEachEdge((source, target, weight) =>
        {
            Open("edge", "id", $"e{edge++}", "source", source, "target", target);
            if (weight is not null)
            {
                Xml.WriteAttributeString("weight", weight);
            }

            Close();
        });
    }

    private void WriteNode(int vertex, List<VertexResults.Field> fields)
    {
        Open("node", "id", Graph.NameOf(vertex), "label", Graph.NameOf(vertex));
        if (fields.Count > 0 && fields[0].Values[vertex] is not null)
        {
            Open("attvalues");
            for (int field = 0; field < fields.Count; field++)
            {
                Leaf("attvalue", "for", $"v{field}", "value", fields[field].Values[vertex]!);
            }

            Close();
        }

        Close();
    }
}
