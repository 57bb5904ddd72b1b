using System.Numerics;
using BspGraph.Programs.Scores;

namespace BspGraph.Cli.Reports;

/// <summary>A small graph itself, laid out once and then coloured by one result after another.</summary>
internal sealed class VertexDrawing
{
    private const int MostVertices = 1200;
    private const int MostEdges = 20_000;
    private const int MostNamedVertices = 40;
    private const int LongestName = 10;

    private static readonly int[] Lightnesses = [55, 67, 79];

    private readonly Graph _graph;
    private readonly Cover _reference;
    private readonly List<Link> _edges = [];
    private readonly Vector2[] _places;

    /// <param name="graph">A graph that <see cref="Fits"/>.</param>
    /// <param name="covers">All that will be drawn. The others take over the first one's colours.</param>
    public VertexDrawing(Graph graph, IReadOnlyList<Cover> covers)
    {
        (_graph, _reference) = (graph, covers[0]);
        for (int vertex = 0; vertex < graph.VertexCount; vertex++)
        {
            foreach (int neighbor in graph.Neighbors(vertex))
            {
                if (neighbor > vertex)
                {
                    // Stronger inside communities, and weaker among hubs, or a dense core would shrink to a spot.
                    int votes = covers.Count(cover => cover.CommunitiesOf(vertex).ContainsAny(cover.CommunitiesOf(neighbor)));
                    int degree = Math.Min(graph.Neighbors(vertex).Length, graph.Neighbors(neighbor).Length);
                    _edges.Add(new Link(vertex, neighbor, (0.3f + 3 * MathF.Pow((float)votes / covers.Count, 2)) / degree));
                }
            }
        }

        _places = ForceLayout.Place(graph.VertexCount, _edges);
    }

    /// <summary>The edges, which stand in the page once for all drawings.</summary>
    public Html SharedEdges => Html.Of($"""
        <svg class="shared" aria-hidden="true"><defs><path id="edges" d="{Canvas.Lines(_edges, _places)}"/></defs></svg>
        """);

    public static bool Fits(Graph graph) => graph.VertexCount <= MostVertices && graph.Facts.Edges <= MostEdges;

    public Html Card(Series series, Cover cover)
    {
        int[] colours = MatchColours(cover);
        double radius = Math.Clamp(52 / Math.Sqrt(_graph.VertexCount), 2, 7);
        double edgeWidth = Math.Clamp(14 / Math.Sqrt(_edges.Count), 0.1, 1);
        IEnumerable<int> vertices = Enumerable.Range(0, _graph.VertexCount);
        IEnumerable<Html> circles = vertices.Select(
            vertex => Canvas.Circle(_places[vertex], radius, Paint(vertex, cover, colours), _graph.NameOf(vertex)));
        IEnumerable<Html> names = _graph.VertexCount <= MostNamedVertices ? vertices.Select(vertex => Name(vertex, radius)) : [];
        Html content = Html.Of($"""<use href="#edges" stroke-width="{edgeWidth:0.##}"/>{circles}{names}""");
        return Page.Card(
            series.Key,
            Quantity.Count(cover.Count, "community", "communities"),
            Canvas.Of("vertices", $"The graph, coloured by the communities of {series.Name}", content));
    }

    private static Html Paint(int vertex, Cover cover, int[] colours)
    {
        int[] communities = cover.CommunitiesOf(vertex).ToArray();
        if (communities.Length == 0)
        {
            return Html.Of($"class=\"none\"");
        }

        Html colour = Colour(colours[communities.MaxBy(cover.Size)]);
        return Html.Of($"class=\"{(communities.Length > 1 ? "many" : "")}\" fill=\"{colour}\"");
    }

    private Html Name(int vertex, double radius)
    {
        Vector2 place = _places[vertex] * Canvas.Scale;
        string name = _graph.NameOf(vertex);
        string shown = name.Length <= LongestName ? name : string.Concat(name.EnumerateRunes().Take(LongestName - 1)) + "…";
        string anchor = place.X > 0.8 * Canvas.Scale ? "end" : place.X < -0.8 * Canvas.Scale ? "start" : "middle";
        return Html.Of($"""<text x="{place.X}" y="{place.Y - radius - 1}" text-anchor="{anchor}">{shown}</text>""");
    }

    // Hues a golden angle apart meet again after five and after eight steps, where three lightnesses tell them apart.
    private static Html Colour(int index) =>
        Html.Of($"oklch({Lightnesses[index % Lightnesses.Length]}% .15 {(255 + index * 137.508) % 360:0})");

    // From the largest down, a community takes the colour of the reference community that it shares most with, if that is free.
    private int[] MatchColours(Cover cover)
    {
        var shared = new Intersections(_reference);
        var taken = new HashSet<int>();
        int[] colours = new int[cover.Count];
        int unused = _reference.Count;
        foreach (int community in Enumerable.Range(0, cover.Count).OrderByDescending(cover.Size))
        {
            int best = shared.With(cover.Members(community)).OrderByDescending(other => shared[other]).FirstOrDefault(-1);
            colours[community] = best >= 0 && taken.Add(best) ? best : unused++;
        }

        return colours;
    }
}
