using System.Numerics;
using BspGraph.Programs.Scores;

namespace BspGraph.Cli.Reports;

/// <summary>The graph of the largest communities: a circle for each, linked to those that it has most edges to.</summary>
internal static class CommunityDrawing
{
    private const int MostCommunities = 300;
    private const int LinksPerCommunity = 2;

    // The share of the disc that the circles fill before they are packed.
    private const double Filled = 0.4;

    /// <param name="graph">The whole graph.</param>
    /// <param name="cover">The communities to draw.</param>
    /// <param name="series">Their colour.</param>
    /// <param name="quality">Each community's shade, from 0 to 1.</param>
    /// <param name="qualityName">What the tooltips call that.</param>
    public static Html Card(Graph graph, Cover cover, Series series, IReadOnlyList<double> quality, string qualityName)
    {
        int[] shown = [.. Enumerable.Range(0, cover.Count).OrderByDescending(cover.Size).Take(MostCommunities)];
        int[] circleOf = CircleOfEachVertex(cover, shown);
        List<Link> links = StrongestLinks(graph, circleOf, shown.Length);
        double members = shown.Sum(community => (double)cover.Size(community));
        float[] radii = [.. shown.Select(community => (float)Math.Sqrt(Filled * cover.Size(community) / members))];
        Vector2[] places = ForceLayout.Place(shown.Length, links);
        ForceLayout.Pack(places, radii, gap: 0.55f / MathF.Sqrt(shown.Length + 20));

        IEnumerable<Html> circles = shown.Select((community, circle) => Canvas.Circle(
            places[circle],
            Math.Max(1, radii[circle] * Canvas.Scale),
            Html.Of($"style=\"--shade:{100 * quality[community]:0}%\""),
            $"{Quantity.Count(cover.Size(community), "vertex", "vertices")}, {qualityName} {Brief.Score(quality[community])}"));
        Html content = Html.Of($"""<path d="{Canvas.Lines(links, places)}"/>{circles}""");
        string count = Quantity.Count(cover.Count, "community", "communities");
        string share = Brief.Percent((double)circleOf.Count(circle => circle >= 0) / graph.VertexCount);
        return Page.Card(
            series.Key,
            shown.Length == cover.Count
                ? count
                : $"Largest {shown.Length} of {Quantity.Count(cover.Count)}, with {share} of the vertices",
            Canvas.Of($"communities {series.Class}", $"The graph of the communities of {series.Name}", content));
    }

    // A vertex in several of the communities counts for the largest.
    private static int[] CircleOfEachVertex(Cover cover, int[] shown)
    {
        int[] circleOf = new int[cover.VertexCount];
        Array.Fill(circleOf, -1);
        for (int circle = shown.Length - 1; circle >= 0; circle--)
        {
            foreach (int vertex in cover.Members(shown[circle]))
            {
                circleOf[vertex] = circle;
            }
        }

        return circleOf;
    }

    private static List<Link> StrongestLinks(Graph graph, int[] circleOf, int circles)
    {
        long[,] edges = new long[circles, circles + 1];
        for (int vertex = 0; vertex < graph.VertexCount; vertex++)
        {
            if (circleOf[vertex] is int circle and >= 0)
            {
                foreach (int neighbor in graph.Neighbors(vertex))
                {
                    edges[circle, circleOf[neighbor] + 1]++;
                }
            }
        }

        IEnumerable<int> all = Enumerable.Range(0, circles);
        return
        [
            .. all.SelectMany(one => all
                .Where(other => other != one && edges[one, other + 1] > 0)
                .OrderByDescending(other => edges[one, other + 1])
                .Take(LinksPerCommunity)
                .Select(other => new Link(Math.Min(one, other), Math.Max(one, other), 0.5f))).Distinct(),
        ];
    }
}
