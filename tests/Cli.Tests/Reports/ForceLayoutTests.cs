using System.Numerics;
using BspGraph.Cli.Reports;

namespace BspGraph.Cli.Tests.Reports;

public sealed class ForceLayoutTests
{
    [Fact]
    public void InterleavedCliques_AreDrawnApart()
    {
        IEnumerable<int> nodes = Enumerable.Range(0, 40);
        Link[] links = [.. from one in nodes from other in nodes where one < other && one % 4 == other % 4 select new Link(
            one, other, 0.2f)];

        Vector2[] places = ForceLayout.Place(40, links);

        int Nearest(int node) =>
            nodes.Where(other => other != node).MinBy(other => Vector2.Distance(places[node], places[other]));
        Assert.All(nodes, node => Assert.Equal(node % 4, Nearest(node) % 4));
    }

    [Fact]
    public void PackedCircles_StayOnTheCanvasAndApart()
    {
        float[] radii = [.. Enumerable.Range(1, 200).Select(rank => MathF.Sqrt(0.45f / 6 / rank))];
        Vector2[] places = ForceLayout.Place(200, [.. Enumerable.Range(1, 199).Select(leaf => new Link(0, leaf, 0.5f))]);

        ForceLayout.Pack(places, radii, gap: 0.02f);

        for (int one = 0; one < 200; one++)
        {
            Assert.InRange(Math.Max(Math.Abs(places[one].X), Math.Abs(places[one].Y)) + radii[one], 0, 1.001);
            Assert.All(Enumerable.Range(0, one), other => Assert.True(
                Vector2.Distance(places[one], places[other]) >= radii[one] + radii[other]));
        }
    }
}
