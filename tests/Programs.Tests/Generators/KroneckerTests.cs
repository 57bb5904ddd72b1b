using BspGraph.Programs.Generators;
using BspGraph.Tests;
using CsCheck;

namespace BspGraph.Programs.Tests.Generators;

public sealed class KroneckerTests
{
    [Fact]
    public void Scale14_HasTheEdgesAndTheHubThatTheOddsPredict()
    {
        const int Scale = 14;
        const double Draws = 16 << Scale;

        // The cells whose bits fall i times top left and j times bottom right all have the same odds.
        (double edges, double hubDegree) = (0, 0);
        for (int i = 0; i <= Scale; i++)
        {
            for (int j = 0; i + j < Scale; j++)
            {
                int mixed = Scale - i - j;
                double present = 1 - Math.Pow(1 - 2 * Math.Pow(0.57, i) * Math.Pow(0.05, j) * Math.Pow(0.19, mixed), Draws);
                edges += Choose(Scale, i) * Choose(Scale - i, j) * Math.Pow(2, mixed) / 2 * present;
                hubDegree += j == 0 ? Choose(Scale, i) * present : 0;
            }
        }

        using Graph graph = Generated.Load($"kronecker:scale={Scale}");
        int hub = Enumerable.Range(0, graph.VertexCount).MaxBy(vertex => graph.Neighbors(vertex).Length);

        Assert.Equal((1 << Scale, 0), (graph.VertexCount, graph.Facts.Loops));
        Assert.Equal(1, graph.Facts.Edges / edges, tolerance: 0.005);
        Assert.Equal(1, graph.Neighbors(hub).Length / hubDegree, tolerance: 0.04);
    }

    [Fact]
    public void ScrambledIds_SpreadTheEdgesEvenly()
    {
        var ends = Generated.Edges("kronecker:scale=14").SelectMany(edge => new[] { edge.Source, edge.Target }).ToList();

        // Without the scramble, every bit would be clear in three quarters of the ends.
        Assert.All(Enumerable.Range(0, 14), bit => Assert.Equal(0.5, ends.Average(id => (id >> bit) & 1), tolerance: 0.07));
    }

    [Fact]
    public void UniformWeights_LeaveTheEdgesAsTheyAre()
    {
        var options = new LoadOptions { Repeats = RepeatRule.Min };
        GraphGenerator generator = GraphGenerator.Parse("kronecker:scale=10,weights=uniform");
        using Graph graph = Graph.Load(generator, options, TestContext.Current.CancellationToken);
        var weighted = Generated.Edges(graph);

        Assert.Equal(Generated.Edges("kronecker:scale=10"), weighted.Select(edge => edge with { Weight = 1 }));
        Assert.All(weighted, edge => Assert.True(edge.Weight is > 0 and < 1));
    }

    [Fact]
    public void Scramble_IsAPermutation() =>
        Gen.Select(Gen.Int[1, 3000], Gen.Long).Check(100, (count, seed) =>
        {
            var scramble = new IdScramble(count, seed);
            Assert.Equal(
                Enumerable.Range(0, count), Enumerable.Range(0, count).Select(index => (int)scramble[index]).Order());
        });

    private static double Choose(int n, int k) =>
        Enumerable.Range(1, k).Aggregate(1.0, (product, i) => product * (n - k + i) / i);
}
