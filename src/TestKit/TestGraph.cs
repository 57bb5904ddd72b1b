using System.Globalization;
using System.Text;
using BspGraph.Loading;
using BspGraph.Memory;

namespace BspGraph.TestKit;

/// <summary>Small graphs for tests.</summary>
public static class TestGraph
{
    /// <summary>
    /// A graph from paths such as <c>"0-1-2-0 2-3:0.5 7"</c>, which white space, commas or semicolons separate. <c>a-b</c> is an
    /// edge and <c>a-&gt;b</c> an arc, <c>:w</c> at a path's end is the weight of its edges, and a name alone is a vertex.
    /// </summary>
    /// <exception cref="FormatException">The text is not of that form, or it mixes edges with arcs.</exception>
    public static Graph Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        bool directed = text.Contains("->", StringComparison.Ordinal);
        (string[] Names, double? Weight)[] paths =
        [
            .. text.Split([' ', '\t', '\r', '\n', ',', ';'], StringSplitOptions.RemoveEmptyEntries)
                .Select(path => ParsePath(path, directed)),
        ];
        return Graph.Load(new DelegateSource(directed, paths.Any(path => path.Weight is not null), sink =>
        {
            foreach ((string[] names, double? weight) in paths)
            {
                sink.AddVertex(Encoding.UTF8.GetBytes(names[0]));
                for (int i = 1; i < names.Length; i++)
                {
                    sink.AddEdge(Encoding.UTF8.GetBytes(names[i - 1]), Encoding.UTF8.GetBytes(names[i]), weight ?? 1);
                }
            }
        }));
    }

    /// <summary>
    /// Vertices numbered from 0, and edges between random pairs of them. The same arguments always give the same graph. It has no
    /// loops, and a pair that is drawn twice is one edge.
    /// </summary>
    /// <param name="vertices">At least 2.</param>
    /// <param name="edges">How many pairs to draw.</param>
    /// <param name="seed">Picks the graph.</param>
    /// <param name="directed">Whether the edges are arcs.</param>
    /// <param name="weighted">Whether edges get random weights, above 0 and up to 1.</param>
    public static Graph Random(int vertices, int edges, long seed = 1, bool directed = false, bool weighted = false)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(vertices, 2);
        ArgumentOutOfRangeException.ThrowIfNegative(edges);
        ulong key = Hashing.Mix((ulong)seed);
        long Draw(long index, long bound) => (long)(Hashing.Mix(key, index) % (ulong)bound);

        return Graph.Load(new DelegateSource(directed, weighted, sink =>
        {
            for (int vertex = 0; vertex < vertices; vertex++)
            {
                sink.AddVertex(vertex);
            }

            for (long edge = 0; edge < edges; edge++)
            {
                long source = Draw(3 * edge, vertices);
                long target = (source + 1 + Draw((3 * edge) + 1, vertices - 1)) % vertices;
                sink.AddEdge(source, target, weighted ? (1 + Draw((3 * edge) + 2, 1L << 53)) / (double)(1L << 53) : 1);
            }
        }));
    }

    private static (string[] Names, double? Weight) ParsePath(string path, bool directed)
    {
        string[] parts = path.Split(':', 2);
        string[] names = parts[0].Split(directed ? "->" : "-");
        if (names.Any(name => name.Length == 0 || name.AsSpan().ContainsAny('-', '>', '<')))
        {
            throw new FormatException(
                $"'{path}' is no path. Write a-b-c or a->b->c, without spaces, and only one kind in a graph.");
        }

        if (parts.Length == 1)
        {
            return (names, null);
        }

        return names.Length > 1 && double.TryParse(parts[1], NumberStyles.Float, CultureInfo.InvariantCulture, out double weight)
            ? (names, weight)
            : throw new FormatException($"'{path}' has no valid weight. Write it once, at the end of a path: a-b:2.5.");
    }
}
