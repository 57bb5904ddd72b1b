using BspGraph.Programs.Generators;
using BspGraph.Tests;

namespace BspGraph.Programs.Tests.Generators;

public sealed class GraphGeneratorTests
{
    public static TheoryData<string> Descriptions =>
    [
        "rgg:n=3",
        "rgg:n=5003,extra=20,weights=euclidean",
        "rgg:n=5003,rng=lcg",
        "kronecker:scale=9,weights=uniform",
        "planted:n=25001,degree=6,max-size=100",
    ];

    [Theory]
    [MemberData(nameof(Descriptions))]
    public void AnyThreadCount_GivesTheSameGraph(string description)
    {
        var expected = Generated.Edges(description, threads: 1);

        Assert.Equal(expected, Generated.Edges(description, threads: 2));
        Assert.Equal(expected, Generated.Edges(description, threads: 7));
    }

    // A PageRank depends on nearly every edge of the graph, to the last bit.
    [Theory]
    [MemberData(nameof(Descriptions))]
    public void AnyWorkerCount_GivesTheSameGraph(string description)
    {
        Outcome On(Layout layout) => Runs.Run(GraphGenerator.Parse(description), () => new PageRank(new()), layout);

        (Outcome alone, Outcome shared) = (On(new Layout()), On(new Layout(Ranks: 3, Threads: 2)));

        Assert.Equal((alone.Facts.Edges, alone.Facts.Repeats), (shared.Facts.Edges, shared.Facts.Repeats));
        Assert.Equal(alone.Text, shared.Text);
    }

    [Theory]
    [InlineData("rgg:n=1e3")]
    [InlineData("rgg:n=1000,rng=lcg")]
    [InlineData("kronecker:scale=8")]
    [InlineData("planted:n=1000")]
    public void AnotherSeed_GivesAnotherGraph(string description)
    {
        Assert.Equal(Generated.Edges(description), Generated.Edges($"{description},seed=1"));
        Assert.NotEqual(Generated.Edges(description), Generated.Edges($"{description},seed=2"));
    }

    [Theory]
    [InlineData("rgg:n=10000,extra=50")]
    [InlineData("kronecker:scale=14,edge-factor=1")]
    [InlineData("planted:n=5000,degree=12")]
    public void EstimatedSize_IsCloseToTheGraphs(string description)
    {
        using Graph graph = Generated.Load(description);

        (long vertices, long edges) = GraphGenerator.Parse(description).EstimateSize()!.Value;

        Assert.Equal(graph.VertexCount, vertices);
        Assert.Equal(1, (double)edges / graph.Facts.Edges, tolerance: 0.05);
    }

    [Theory]
    [InlineData("rgg", "n is missing. Try rgg:n=65536")]
    [InlineData("rgg:n=0", "n must be a whole number from 1 to")]
    [InlineData("rgg:n=1.5", "not '1.5'")]
    [InlineData("rgg:n=1,000", "'000' is not key=value")]
    [InlineData("rgg:n=5,n=6", "n is given twice")]
    [InlineData("rgg:n=5,radius=1", "no key 'radius'. Its keys are degree, extra, n, rng, seed, weights")]
    [InlineData("rgg:n=5,weights=yes", "weights must be none or euclidean")]
    [InlineData("rgg:n=2e9,rng=lcg", "repeats itself")]
    [InlineData("kronecker:scale=99", "scale must be a whole number from 1 to 42")]
    [InlineData("planted:n=100,mixing=NaN", "mixing must be a number from 0 to 1")]
    [InlineData("planted:n=1000,min-size=50,max-size=40", "min-size must be a whole number from 2 to 40")]
    [InlineData("planted:n=1000,max-size=5", "Raise max-size or lower degree")]
    [InlineData("lattice:n=5", "Use rgg, kronecker, planted")]
    public void BadDescription_IsRefusedWithTheMend(string description, string expected)
    {
        string message = Assert.Throws<InputException>(() => GraphGenerator.Parse(description)).Message;

        Assert.StartsWith($"{description}: ", message);
        Assert.Contains(expected, message);
    }

    [Theory]
    [InlineData("rgg:n=5", true)]
    [InlineData("planted", true)]
    [InlineData("rgg.txt", false)]
    [InlineData("./rgg:n=5", false)]
    [InlineData(@"C:\graphs\rgg", false)]
    public void Location_IsToldFromAPath(string location, bool expected) =>
        Assert.Equal(expected, GraphGenerator.IsDescription(location));
}
