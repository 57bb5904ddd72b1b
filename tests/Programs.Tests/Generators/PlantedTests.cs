using BspGraph.Programs.Generators;
using BspGraph.Tests;
using CsCheck;

namespace BspGraph.Programs.Tests.Generators;

public sealed class PlantedTests
{
    [Theory]
    [InlineData(30_001, 0)]
    [InlineData(30_001, 0.3)]
    [InlineData(30_001, 0.7)]
    [InlineData(30_001, 1)]
    [InlineData(1000, 0.3)]
    public void Mixing_IsTheShareOfEdgesBetweenCommunities(int n, double mixing)
    {
        string description = $"planted:n={n},mixing={mixing}";
        int[] truth = GraphGenerator.Parse(description).PlantedCommunities()!;
        var edges = Generated.Edges(description);

        Assert.Equal(mixing, edges.Average(edge => truth[edge.Source] == truth[edge.Target] ? 0.0 : 1), tolerance: 0.015);
        Assert.Equal(20, 2.0 * edges.Count / n, tolerance: 0.6);
    }

    [Fact]
    public void DegreesAndSizes_FollowTheirPowerLaws()
    {
        const string Description = "planted:n=100000,mixing=0.1,max-degree=400,min-size=30,max-size=900,size-exponent=2";
        using Graph graph = Generated.Load(Description);
        int[] degrees = [.. Enumerable.Range(0, graph.VertexCount).Select(vertex => graph.Neighbors(vertex).Length)];
        int[] sizes =
            [.. GraphGenerator.Parse(Description).PlantedCommunities()!.CountBy(label => label).Select(pair => pair.Value)];

        // Under x^−e, an octave holds 2^(e − 1) times as much as the next.
        static double Exponent(int[] values, int low) =>
            1 + Math.Log2((double)values.Count(x => x >= low && x < 2 * low) / values.Count(x => x >= 2 * low && x < 4 * low));
        Assert.Equal(2.5, Exponent(degrees, 20), tolerance: 0.2);
        Assert.Equal(2, Exponent(sizes, 40), tolerance: 0.3);
        Assert.All(sizes, size => Assert.InRange(size, 30, 900));
    }

    [Fact]
    public void AnySize_GivesASimpleGraphWithEveryVertexInTheTruth() =>
        Gen.Select(Gen.OneOf(Gen.Int[2, 12], Gen.Int[2, 600]), Gen.Int[0, 10], Gen.Int[0, 999]).Check(60, (n, tenths, seed) =>
        {
            string description = $"planted:n={n},mixing={tenths / 10.0},seed={seed}";
            using Graph graph = Generated.Load(description);

            Assert.Equal((n, n - 1, 0, 0), (graph.VertexCount, graph.IdOf(n - 1), graph.Facts.Repeats, graph.Facts.Loops));
            Assert.Equal(n, GraphGenerator.Parse(description).PlantedCommunities()!.Length);
        });
}
