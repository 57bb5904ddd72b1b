using System.Text;
using BspGraph.Formats.Files;
using BspGraph.Formats.Text;

namespace BspGraph.Formats.Documents;

/// <summary>
/// What a GML, GraphML, GEXF or GraphSON file holds. These cannot be split, and may state their direction or name their vertices
/// after the edges, so one thread collects the whole before any edge is passed on.
/// </summary>
internal sealed class GraphDocument(string? weightName, string? labelName, CancellationToken cancellation)
{
    private readonly Dictionary<string, Vertex> _vertices = [];
    private readonly List<Edge> _edges = [];
    private readonly List<string> _notes = [];

    /// <summary>The file being parsed.</summary>
    public InputFile File { get; private set; } = null!;

    /// <summary>The direction of edges that state none of their own.</summary>
    public bool? Directed { get; set; }

    /// <summary>The vertex attributes that were seen, for messages.</summary>
    public SortedSet<string> VertexAttributes { get; } = new(StringComparer.Ordinal);

    private SortedSet<string> EdgeAttributes { get; } = new(StringComparer.Ordinal);

    /// <summary>Each vertex that has the attribute asked for, with its value.</summary>
    public IEnumerable<(byte[] Vertex, string Label)> Labels =>
        _vertices.Values.Where(vertex => vertex.Label is not null).Select(vertex => (vertex.Id, vertex.Label!));

    public static void Read(Reading reading, string format)
    {
        if (reading.Worker == 0)
        {
            var document = new GraphDocument(reading.Options.WeightColumn, labelName: null, reading.Load.Cancellation);
            foreach (var file in reading.Parts)
            {
                document.Parse(file, format);
            }

            document.CheckEnds(reading, strict: format is "gml" or "graphson");
            document.PassOn(reading);
        }
    }

    public void Parse(InputFile file, string format)
    {
        File = file;
        Action<GraphDocument> parse = format switch
        {
            "gml" => GmlParser.Parse,
            "graphml" => GraphMlParser.Parse,
            "gexf" => GexfParser.Parse,
            _ => GraphSonParser.Parse,
        };
        parse(this);
    }

    public void Note(string note) => _notes.Add(note);

    /// <exception cref="BadLineException">The id is unusable, or was declared before.</exception>
    public Vertex AddVertex(string? id)
    {
        var vertex = Mention(id ?? throw new BadLineException("a vertex has no id. Give it one."), line: 0);
        vertex.Declared = !vertex.Declared
            ? true
            : throw new BadLineException($"the vertex {Wording.Quote(id)} is declared twice. Give each vertex its own id.");
        return vertex;
    }

    /// <summary>Names a vertex that is declared elsewhere, before or later.</summary>
    public Vertex Mention(string id, long line)
    {
        cancellation.ThrowIfCancellationRequested();
        if (!_vertices.TryGetValue(id, out var vertex))
        {
            _vertices[id] = vertex = new Vertex(File.DecodeId(Encoding.UTF8.GetBytes(id)).ToArray(), File, line);
        }

        return vertex;
    }

    public Edge AddEdge(string? source, string? target, bool? directed, long line)
    {
        if (source is null || target is null)
        {
            throw new BadLineException($"an edge has no {(source is null ? "source" : "target")}. Give it one.");
        }

        _edges.Add(new Edge(Mention(source, line), Mention(target, line), directed, line));
        return _edges[^1];
    }

    /// <summary>Whether a vertex attribute is the one asked for.</summary>
    public bool IsLabel(string attribute)
    {
        Remember(VertexAttributes, attribute);
        return attribute.Equals(labelName, StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>Whether an edge attribute may hold the weight.</summary>
    public bool IsWeight(string attribute)
    {
        Remember(EdgeAttributes, attribute);
        return RankOf(attribute) > 0;
    }

    /// <summary>
    /// Offers an edge attribute as its weight. <c>value</c> counts only if it is a number and no edge has a <c>weight</c>.
    /// </summary>
    public void SetWeight(Edge edge, string attribute, string text)
    {
        byte[] number = Encoding.UTF8.GetBytes(text.Trim());
        int rank = RankOf(attribute);
        bool parsed = Numbers.TryParseReal(number, out double weight);
        if (rank >= edge.WeightRank && number.Length > 0 && (parsed || rank > 1))
        {
            (edge.Weight, edge.WeightRank, edge.Problem) = (weight, rank, parsed ? null : Numbers.NotAWeight(number));
        }
    }

    private static void Remember(SortedSet<string> names, string name)
    {
        if (names.Count < 64)
        {
            names.Add(Wording.Plain(name));
        }
    }

    private int RankOf(string attribute) => attribute.Equals(weightName ?? "weight", StringComparison.OrdinalIgnoreCase) ? 2
        : weightName is null && attribute.Equals("value", StringComparison.OrdinalIgnoreCase) ? 1
        : 0;

    private void CheckEnds(Reading reading, bool strict)
    {
        if (_vertices.Values.FirstOrDefault(vertex => !vertex.Declared) is { } stranger)
        {
            string problem = $"an edge names the vertex {Wording.Quote(stranger.Id)}, which is not declared.";
            reading.Note(strict
                ? throw stranger.File.ErrorOnLine(
                    stranger.Line, $"{problem} Declare it, or fetch the file again if it is cut short.")
                : $"In {File.Name}, {problem} Such vertices were added.");
        }
    }

    private void PassOn(Reading reading)
    {
        _notes.ForEach(note => reading.Note(note));
        bool? stated = _edges.Exists(edge => (edge.Directed ?? Directed) == true) ? true
            : _edges.Exists(edge => edge.Directed == false) ? false
            : Directed;
        reading.SetDirection(stated);
        int rank = _edges.Count == 0 ? 0 : _edges.Max(edge => edge.WeightRank);
        if (rank > 0)
        {
            reading.SetWeights($"attribute {Wording.Quote(rank == 1 ? "value" : weightName ?? "weight")}");
        }
        else if (weightName is not null && _edges.Count > 0)
        {
            throw File.Error($"no edge has an attribute {Wording.Quote(weightName)}. Leave --weight-column out"
                + (EdgeAttributes.Count > 0 ? $", or pass one of: {Wording.List(EdgeAttributes)}." : "."));
        }

        var sink = reading.Load.Sink;
        foreach (var vertex in _vertices.Values)
        {
            sink.AddVertex(vertex.Id);
        }

        long unweighted = 0;
        foreach (var edge in _edges)
        {
            bool weighs = reading.Load.Weighted && edge.WeightRank == rank;
            if (weighs && (edge.Problem is not null || !sink.Accepts(edge.Weight)))
            {
                throw File.ErrorOnLine(edge.Line, edge.Problem ?? Reading.Unusable(edge.Weight));
            }

            unweighted += weighs ? 0 : 1;
            sink.AddEdge(edge.Source.Id, edge.Target.Id, weighs ? edge.Weight : 1);
            if ((edge.Directed ?? Directed) == false && reading.DoublesUndirectedEdges && edge.Source != edge.Target)
            {
                sink.AddEdge(edge.Target.Id, edge.Source.Id, weighs ? edge.Weight : 1);
            }
        }

        if (reading.Load.Weighted && unweighted > 0)
        {
            reading.Note($"{unweighted} of {_edges.Count} edges have no weight, and weigh 1.");
        }
    }

    /// <summary>A vertex, and where it was first named.</summary>
    internal sealed class Vertex(byte[] id, InputFile file, long line)
    {
        public byte[] Id => id;

        public InputFile File => file;

        public long Line => line;

        public bool Declared { get; set; }

        public string? Label { get; set; }
    }

    internal sealed record Edge(Vertex Source, Vertex Target, bool? Directed, long Line)
    {
        public double Weight { get; set; }

        public int WeightRank { get; set; }

        /// <summary>What is wrong with the weight, which matters only if it is used.</summary>
        public string? Problem { get; set; }
    }
}
