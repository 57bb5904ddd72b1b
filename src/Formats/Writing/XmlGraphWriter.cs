using System.Text;
using System.Xml;
using BspGraph.Formats.Text;

namespace BspGraph.Formats.Writing;

/// <summary>What the GraphML and GEXF writers share.</summary>
internal abstract class XmlGraphWriter(Stream stream, Graph graph, CancellationToken cancellation)
{
    protected XmlWriter Xml { get; } = XmlWriter.Create(stream, new XmlWriterSettings
    {
        Encoding = new UTF8Encoding(false),
        Indent = true,
        NewLineChars = "\n",
        NewLineHandling = NewLineHandling.Entitize,
    });

    protected Graph Graph => graph;

    protected string Direction => graph.Facts.Directed ? "directed" : "undirected";

    /// <summary>Writes the graph, with the result's columns on its vertices.</summary>
    public void Write(IEnumerable<Table> result)
    {
        WriteDocument(new VertexResults(graph, result).Attributes);
        Xml.WriteEndDocument();
        Xml.Flush();
        stream.Write("\n"u8);
    }

    protected abstract void WriteDocument(List<VertexResults.Field> fields);

    /// <summary>Opens an element, with attributes given as names and values in turn.</summary>
    protected void Open(string element, params ReadOnlySpan<string> attributes)
    {
        cancellation.ThrowIfCancellationRequested();
        Xml.WriteStartElement(element);
        for (int at = 0; at < attributes.Length; at += 2)
        {
            Xml.WriteAttributeString(attributes[at], Checked(attributes[at + 1]));
        }
    }

    protected void Close() => Xml.WriteEndElement();

    protected void Leaf(string element, params ReadOnlySpan<string> attributes)
    {
        Open(element, attributes);
        Close();
    }

    /// <summary>Gives each edge's ends, and its weight if the graph has weights.</summary>
    protected void ForEachEdge(Action<string, string, string?> write)
    {
        foreach (var table in EdgeTables.Of(graph))
        {
            var columns = Cells.Of(table);
            for (int row = 0; row < table.RowCount; row++)
            {
                write(columns[0].TextOf(row), columns[1].TextOf(row), columns.Length > 2 ? columns[2].TextOf(row) : null);
            }
        }
    }

    protected static string Checked(string text)
    {
        try
        {
            return XmlConvert.VerifyXmlChars(text);
        }
        catch (XmlException error)
        {
            throw new InputException($"{Wording.Quote(text)} has a character that XML cannot hold. Write another format.", error);
        }
    }
}
