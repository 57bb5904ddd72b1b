using System.Text.Json;
using BspGraph.Formats.Text;

namespace BspGraph.Formats.Documents;

/// <summary>
/// TinkerPop's GraphSON 1 to 3: a vertex with its edges on each line, or one object with lists of vertices and edges.
/// </summary>
internal sealed class GraphSonParser(GraphDocument document)
{
    public static void Parse(GraphDocument document)
    {
        document.Directed = true;
        JsonValues.Read(document.File, new GraphSonParser(document).ReadValue);
    }

    /// <summary>A property is a plain value, an object around one, or a list of such.</summary>
    private static string? ValueOf(JsonElement property)
    {
        property = property.Unwrap().ValueKind == JsonValueKind.Array ? property.Items().FirstOrDefault() : property;
        return property.Member("value").Text() ?? property.Text();
    }

    /// <summary>A table's rows have ids too, and would pass for vertices without edges.</summary>
    private static bool IsVertex(JsonElement value) => value.Member("source").ValueKind == JsonValueKind.Undefined
        && (value.Members().Any(member => member.Name is "properties" or "outE" or "inE")
            || value.Members().All(member => member.Name is "id" or "label" or "type" or "@class"));

    private void ReadValue(JsonElement value, long line)
    {
        if (value.Member("vertices").ValueKind != JsonValueKind.Array && value.ValueKind != JsonValueKind.Array)
        {
            ReadVertex(value, line);
            return;
        }

        foreach (var vertex in value.Items().Concat(value.Member("vertices").Items()))
        {
            ReadVertex(vertex, line);
        }

        foreach (var edge in value.Member("edges").Items())
        {
            ReadEdge(edge.Member("outV").Text(), edge, line);
        }
    }

    private void ReadVertex(JsonElement value, long line)
    {
        string? id = value.Member("id").Text();
        if (id is null || !IsVertex(value))
        {
            throw new BadLineException("this JSON is not a GraphSON vertex, with an \"id\" and its \"outE\". "
                + "Other JSON is not read: export the graph as GraphML or as an edge list.");
        }

        var vertex = document.AddVertex(id);
        vertex.Label = document.IsLabel("label") ? value.Member("label").Text() : null;
        foreach (var property in value.Member("properties").Members())
        {
            vertex.Label = document.IsLabel(property.Name) ? ValueOf(property.Value) : vertex.Label;
        }

        foreach (var edge in value.Member("outE").Members().SelectMany(label => label.Value.Items()))
        {
            ReadEdge(id, edge, line);
        }

        // An edge is listed at both ends. The copy here only shows whether the other end has been cut off.
        foreach (var edge in value.Member("inE").Members().SelectMany(label => label.Value.Items()))
        {
            document.Mention(edge.Member("outV").Text() ?? id, line);
        }
    }

    private void ReadEdge(string? source, JsonElement value, long line)
    {
        var edge = document.AddEdge(source, value.Member("inV").Text(), directed: true, line);
        foreach (var property in value.Member("properties").Members())
        {
            if (document.IsWeight(property.Name))
            {
                document.SetWeight(edge, property.Name, ValueOf(property.Value) ?? "");
            }
        }
    }
}
