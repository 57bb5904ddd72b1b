namespace BspGraph.TestKit.Tests;

public sealed class TestGraphTests
{
    [Fact]
    public void PathsWeightsAndLoneVertices_AreRead()
    {
        using Graph graph = TestGraph.Parse("0-1-2-0, 2-3:-5e-1;\n7");

        Assert.Equal((5, 4, false, true), (graph.VertexCount, graph.Facts.Edges, graph.Facts.Directed, graph.Facts.Weighted));
        Assert.Equal([0, 1, 3], graph.Neighbors(2).ToArray());
        Assert.Equal([1, 1, -0.5], graph.Weights(2).ToArray());
        Assert.Equal(7, graph.IdOf(4));
    }

    [Fact]
    public void Arrows_MakeArcsBetweenNames()
    {
        using Graph graph = TestGraph.Parse("bob->ann->cy");

        Assert.Equal([graph.IndexOf("cy")], graph.Neighbors(graph.IndexOf("ann")).ToArray());
        Assert.Equal([graph.IndexOf("bob")], graph.InNeighbors(graph.IndexOf("ann")).ToArray());
    }

    [Theory]
    [InlineData("1-2 2->3")]
    [InlineData("1 - 2")]
    [InlineData("1<-2")]
    [InlineData("1>2")]
    [InlineData("1-2:heavy")]
    [InlineData("1-2:3-4:5")]
    [InlineData("1:2")]
    public void OtherText_IsRefused(string text) => Assert.Throws<FormatException>(() => TestGraph.Parse(text));

    [Fact]
    public void RandomGraph_FollowsItsSeed()
    {
        static string Rows(long seed)
        {
            using Graph graph = TestGraph.Random(50, 100, seed);
            Assert.Equal((50, 0), (graph.VertexCount, graph.Facts.Loops));
            Assert.InRange(graph.Facts.Edges, 85, 100);
            return string.Join(
                '|', Enumerable.Range(0, 50).Select(vertex => string.Join(',', graph.Neighbors(vertex).ToArray())));
        }

        Assert.Equal(Rows(1), Rows(1));
        Assert.NotEqual(Rows(1), Rows(2));
    }
}
