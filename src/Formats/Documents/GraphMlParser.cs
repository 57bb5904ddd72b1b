using BspGraph.Formats.Text;

namespace BspGraph.Formats.Documents;

/// <summary>GraphML. Graphs nested in nodes are read as part of the graph around them.</summary>
internal sealed class GraphMlParser(GraphDocument document, XmlWalk xml)
{
    private readonly HashSet<string> _labelKeys = [];
    private readonly Dictionary<string, string> _edgeKeys = [];
    private readonly Dictionary<string, string> _otherKeys = [];
    private readonly Dictionary<string, string> _defaultWeights = [];
    private string? _defaultLabel;

    public static void Parse(GraphDocument document) =>
        XmlWalk.Read(document.File, "graphml", xml => new GraphMlParser(document, xml).ReadRoot());

    private void ReadRoot()
    {
        int graphs = 0;
        foreach (string child in xml.Children())
        {
            if (child == "key")
            {
                ReadKey();
            }
            else if (child == "graph" && ++graphs == 1)
            {
                ReadGraph(document.Directed = ReadDirection("edgedefault", "directed", "undirected"));
            }
        }

        if (graphs == 0)
        {
            throw new BadLineException("there is no <graph> element. Export the graph again.");
        }

        if (graphs > 1)
        {
            document.Note($"Only the first of the {graphs} graphs in {document.File.Name} was read.");
        }
    }

    private void ReadKey()
    {
        string id = xml["id"] ?? "", name = xml["attr.name"] ?? id, domain = xml["for"] ?? "all";
        bool isLabel = domain is "node" or "all" && document.IsLabel(name) && _labelKeys.Add(id);
        bool isWeight = domain is "edge" or "all" && document.IsWeight(name);
        var keys = domain is "edge" or "all" ? _edgeKeys : _otherKeys;
        keys[id] = isWeight ? name : keys.GetValueOrDefault(id, name);
        foreach (string child in xml.Children())
        {
            string? value = child == "default" ? xml.Text() : null;
            _defaultLabel = isLabel ? value ?? _defaultLabel : _defaultLabel;
            if (isWeight && value is not null)
            {
                _defaultWeights[name.ToLowerInvariant()] = value;
            }
        }
    }

    private void ReadGraph(bool? directed)
    {
        foreach (string child in xml.Children())
        {
            switch (child)
            {
                case "key":
                    ReadKey();
                    break;
                case "node":
                    ReadNode(directed);
                    break;
                case "edge":
                    ReadEdge(directed);
                    break;
                case "hyperedge":
                    throw new BadLineException(
                        "a hyperedge is no edge between two vertices. Replace it by a vertex and its edges.");
            }
        }
    }

    private void ReadNode(bool? directed)
    {
        var vertex = document.AddVertex(xml["id"]);
        vertex.Label = _defaultLabel;
        foreach (string child in xml.Children())
        {
            if (child == "data" && _labelKeys.Contains(xml["key"] ?? ""))
            {
                vertex.Label = xml.Text();
            }
            else if (child == "graph")
            {
                ReadGraph(ReadDirection("edgedefault", "directed", "undirected") ?? directed);
            }
        }
    }

    private void ReadEdge(bool? directed)
    {
        var edge = document.AddEdge(
            xml["source"], xml["target"], ReadDirection("directed", "true", "false") ?? directed, xml.Line);
        foreach (var (name, value) in _defaultWeights)
        {
            document.SetWeight(edge, name, value);
        }

        foreach (string child in xml.Children())
        {
            // Cytoscape declares an edge's key for nodes, and some writers declare none.
            if (child == "data" && xml["key"] is { } key
                && (_edgeKeys.GetValueOrDefault(key) ?? _otherKeys.GetValueOrDefault(key, key)) is var name
                && document.IsWeight(name))
            {
                document.SetWeight(edge, name, xml.Text());
            }
        }
    }

    private bool? ReadDirection(string attribute, string yes, string no) => xml[attribute]?.Trim().ToLowerInvariant() switch
    {
        null => null,
        var value when value == yes || value == "1" => true,
        var value when value == no || value == "0" => false,
        var value => throw new BadLineException($"{attribute} is {Wording.Quote(value)}. Write {yes} or {no}."),
    };
}
