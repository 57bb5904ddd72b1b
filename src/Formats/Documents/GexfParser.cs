using BspGraph.Formats.Text;

namespace BspGraph.Formats.Documents;

/// <summary>Gephi's GEXF. A dynamic graph is read with all the edges that it ever has.</summary>
internal sealed class GexfParser(GraphDocument document, XmlWalk xml)
{
    private readonly HashSet<string> _labelKeys = [];
    private readonly Dictionary<string, string> _weightKeys = [];
    private string? _defaultLabel;

    public static void Parse(GraphDocument document) =>
        XmlWalk.Read(document.File, "gexf", xml => new GexfParser(document, xml).ReadChildren());

    private void ReadChildren(GraphDocument.Vertex? vertex = null)
    {
        foreach (string child in xml.Children())
        {
            switch (child)
            {
                case "graph":
                    document.Directed = ReadDirection("defaultedgetype");
                    ReadChildren();
                    break;
                case "nodes" or "edges" or "attvalues":
                    ReadChildren(vertex);
                    break;
                case "attributes":
                    ReadAttributes(xml["class"] == "edge");
                    break;
                case "node":
                    var node = document.AddVertex(xml["id"]);
                    node.Label = document.IsLabel("label") ? xml["label"] : _defaultLabel;
                    ReadChildren(node);
                    break;
                case "attvalue" when vertex is not null && _labelKeys.Contains(xml["for"] ?? xml["id"] ?? ""):
                    vertex.Label = xml["value"];
                    break;
                case "edge":
                    ReadEdge();
                    break;
            }
        }
    }

    private void ReadAttributes(bool ofEdges)
    {
        foreach (string _ in xml.Children())
        {
            string id = xml["id"] ?? "", name = xml["title"] ?? id;
            if (ofEdges && document.IsWeight(name))
            {
                _weightKeys[id] = name;
            }
            else if (!ofEdges && document.IsLabel(name) && _labelKeys.Add(id))
            {
                _defaultLabel = xml.Children().Contains("default") ? xml.Text() : null;
            }
        }
    }

    private void ReadEdge()
    {
        var edge = document.AddEdge(xml["source"], xml["target"], ReadDirection("type"), xml.Line);
        if (xml["weight"] is { } weight && document.IsWeight("weight"))
        {
            document.SetWeight(edge, "weight", weight);
        }

        foreach (string _ in xml.Children().Where(child => child == "attvalues").SelectMany(_ => xml.Children()))
        {
            if (_weightKeys.TryGetValue(xml["for"] ?? "", out string? name))
            {
                document.SetWeight(edge, name, xml["value"] ?? "");
            }
        }
    }

    private bool? ReadDirection(string attribute) => xml[attribute]?.ToLowerInvariant() switch
    {
        null => null,
        "directed" => true,
        "undirected" or "mutual" => false,
        var other => throw new BadLineException($"{attribute} is {Wording.Quote(other)}. Write directed or undirected."),
    };
}
