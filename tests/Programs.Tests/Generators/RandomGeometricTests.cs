using BspGraph.Programs.Generators;
using BspGraph.Tests;
using CsCheck;

namespace BspGraph.Programs.Tests.Generators;

public sealed class RandomGeometricTests
{
    private static readonly string[] Variants = ["", ",rng=lcg", ",degree=30", ",degree=0.5"];

    [Fact]
    public void AnySize_JoinsExactlyThePairsWithinTheRadius() =>
        Gen.Select(Gen.Int[1, 400], Gen.Int[0, 999], Gen.Int[0, 3].Select(index => Variants[index])).Check(
            40,
            (n, seed, keys) =>
            {
                string description = $"rgg:n={n},weights=euclidean,seed={seed}{keys}";
                var generator = (RandomGeometric)GraphGenerator.Parse(description);
                Point[] points = [.. Enumerable.Range(0, n).SelectMany(strip => generator.DrawStrip(strip).Points)];
                var expected =
                    from one in Enumerable.Range(0, n)
                    from other in Enumerable.Range(one + 1, n - one - 1)
                    let distance = Math.Sqrt(points[one].SquaredDistance(points[other]))
                    where distance <= generator.Radius
                    select ((long)one, (long)other, distance);

                using Graph graph = Generated.Load(description);

                Assert.Equal(n, graph.VertexCount);
                Assert.Equal(expected, Generated.Edges(graph));
            });

    [Fact]
    public void MillionPoints_HaveThePublishedEdgeCount()
    {
        using Graph graph = Generated.Load("rgg:n=1048576");

        Assert.Equal(1 << 20, graph.VertexCount);
        Assert.InRange(graph.Facts.Edges, 5_150_000 * 0.995, 5_150_000 * 1.005);
    }

    [Fact]
    public void Degree_SetsTheMeanDegree() =>
        Assert.InRange(2.0 * Generated.Edges("rgg:n=20000,degree=40").Count / 20000, 38.5, 40);

    [Fact]
    public void RangesOfIds_BorderOnlyTheirTwoNeighbours() =>
        Assert.All(Generated.Edges("rgg:n=16384"), edge => Assert.InRange(edge.Target / 512 - edge.Source / 512, 0, 1));

    [Fact]
    public void Extra_AddsThatShareOfNewEdgesWithFractionalWeights()
    {
        var plain = Generated.Edges("rgg:n=20000,weights=euclidean");
        var all = Generated.Edges("rgg:n=20000,weights=euclidean,extra=20");
        var added = all.Except(plain).ToList();

        Assert.Equal(plain.Count + added.Count, all.Count);
        Assert.Equal(0.2, (double)added.Count / plain.Count, tolerance: 0.001);
        Assert.All(added, edge => Assert.True(edge.Weight is > 0 and < 1));
        Assert.Equal(0.5, added.Average(edge => edge.Weight), tolerance: 0.01);
        Assert.Equal(1 / 3.0, added.Average(edge => edge.Target - edge.Source) / 20000, tolerance: 0.01);
    }

    [Fact]
    public void ExtraOnACrowdedGraph_RepeatsNoPair() =>
        Gen.Int[1, 120].Check(40, n =>
        {
            using Graph graph = Generated.Load($"rgg:n={n},extra=1000");
            Assert.Equal((0, 0), (graph.Facts.Repeats, graph.Facts.Loops));
        });

    [Fact]
    public void Lcg_JumpsToParkAndMillersCheckValue() => Assert.Equal(1_043_618_065, new MinimalStandard(1, 9999).Next());

    [Fact]
    public void Lcg_GivesThePointsFromOneUnbrokenStream()
    {
        var generator = (RandomGeometric)GraphGenerator.Parse("rgg:n=500,rng=lcg,seed=7");
        long state = 7;
        double[] stream =
            [.. Enumerable.Range(0, 1000).Select(_ => (state = state * 16807 % int.MaxValue) / (double)int.MaxValue)];

        var drawn = Enumerable.Range(0, 500).SelectMany(strip => generator.DrawStrip(strip).Points).Select(point => point.X);

        Assert.Equal(stream.Where((_, index) => index % 2 == 0).Order(), drawn.Order());
    }
}
