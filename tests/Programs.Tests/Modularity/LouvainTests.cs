using BspGraph.Programs.Generators;
using BspGraph.Tests;
using CsCheck;

namespace BspGraph.Programs.Tests;

public class LouvainTests
{
    private const string Triangles = "0 1, 1 2, 0 2, 3 4, 4 5, 3 5, 2 3";

    public static TheoryData<int> GatherLimits => [0, 32_768];

    [Theory]
    [MemberData(nameof(GatherLimits))]
    public void JoinedTriangles_AreTwoCommunities(int gatherLimit)
    {
        Outcome outcome = Run(Triangles, new() { GatherLimit = gatherLimit });

        Assert.Equal([0, 0, 0, 1, 1, 1], outcome.Integers());
        Assert.Equal(5.0 / 14, outcome.Figure("modularity"), 1e-12);
        Assert.Equal(2, outcome.Figure("communities"));
        Assert.True(outcome.Report.Run.Converged);
    }

    [Theory]
    [MemberData(nameof(GatherLimits))]
    public void Loop_CountsTwiceInTheDegree(int gatherLimit) =>
        Assert.Equal(47.0 / 128, Run(Triangles + ", 0 0", new() { GatherLimit = gatherLimit }).Figure("modularity"), 1e-12);

    [Theory]
    [MemberData(nameof(GatherLimits))]
    public void RingWithRoundedWeights_Ends(int gatherLimit)
    {
        Outcome outcome = Run("0 1 0.1, 1 2 0.1, 2 3 0.1, 3 4 0.1, 4 5 0.1, 5 0 0.1", new() { GatherLimit = gatherLimit });

        Assert.Equal(1.0 / 6, outcome.Figure("modularity"), 1e-12);
        Assert.True(outcome.Report.Run.Converged);
    }

    [Fact]
    public void NoWeightAtAll_LeavesVerticesAlone()
    {
        Outcome outcome = Run("0 1 0", new());

        Assert.Equal([0, 1], outcome.Integers());
        Assert.Equal(0, outcome.Figure("modularity"));
    }

    [Fact]
    public void EmptyGraph_HasNoCommunities() => Assert.Equal(0, Run("", new()).Figure("communities"));

    [Fact]
    public void TinyWeightsBesideHugeOnes_StillFormCommunities() =>
        Assert.Equal([0, 0, 1, 1, 2, 2], Run("0 1 1e12, 2 3 1e12, 4 5 1e-12", new() { GatherLimit = 0 }).Integers());

    [Theory]
    [MemberData(nameof(GatherLimits))]
    public void VerticesWithoutAStartingLabel_StartAlone(int gatherLimit)
    {
        Outcome outcome = Run("0 1, 2 3", new() { GatherLimit = gatherLimit, Start = new(["0", "stranger"], [2, 2]) });

        Assert.Equal([0, 0, 1, 1], outcome.Integers());
        Assert.Contains("1 of the 2", Assert.Single(outcome.Report.Run.Notes), StringComparison.Ordinal);
    }

    [Fact]
    public void CapsOfOne_GiveOneSweepAndSaySo()
    {
        GraphSource graph = GraphGenerator.Parse("rgg:n=2000");
        Outcome outcome = Runs.Run(graph, () => new Louvain(new() { MaxLevels = 1, MaxSweeps = 1, AllLevels = true }));
        Outcome twoSweeps = Runs.Run(graph, () => new Louvain(new() { MaxLevels = 1, MaxSweeps = 2 }));

        Assert.False(outcome.Report.Run.Converged);
        Assert.Equal(outcome.Integers(1), outcome.Integers(2));
        Assert.Equal(3, outcome.Rows[0].Length);
        Assert.Equal(outcome.Report.Run.Supersteps + 1, twoSweeps.Report.Run.Supersteps);
    }

    [Fact]
    public void AllLevels_AreNestedAndEverCoarser()
    {
        Outcome outcome =
            Runs.Everywhere(GraphGenerator.Parse("rgg:n=3000"), () => new Louvain(new() { AllLevels = true, GatherLimit = 100 }));

        Assert.InRange(outcome.Rows[0].Length, 5, 12);
        for (int column = 3; column < outcome.Rows[0].Length; column++)
        {
            (long[] finer, long[] coarser) = (outcome.Integers(column - 1), outcome.Integers(column));
            Assert.Equal(finer.Distinct().Count(), finer.Zip(coarser).Distinct().Count());
            Assert.True(coarser.Max() < finer.Max());
        }
    }

    [Fact]
    public void AnyGraph_GivesTheSameBytesAndATrueModularity() =>
        Gen.Select(RandomGraph.Any, Gen.Int[0, 2].Select(size => size * size * size * 20), Gen.Double[0.5, 2]).Check(
            30,
            (graph, gatherLimit, resolution) =>
            {
                var options = new LouvainOptions { GatherLimit = gatherLimit, Resolution = resolution };
                Outcome outcome = Runs.Everywhere(graph.Source, () => new Louvain(options));

                Assert.Equal(outcome.Text, Runs.Run(graph.Shuffled(7).Source, () => new Louvain(options), new(2)).Text);
                Assert.Equal(graph.ModularityOf(outcome, resolution: resolution), outcome.Figure("modularity"), 1e-9);
                Assert.True(outcome.Report.Run.Converged);
            });

    [Fact]
    public void LargerGraphWithRealWeights_GivesTheSameBytes() => Assert.InRange(
        Runs.Everywhere(
            GraphGenerator.Parse("rgg:n=40000,extra=20,weights=euclidean"), () => new Louvain(new() { GatherLimit = 500 }))
            .Figure("modularity"),
        0.5,
        1);

    private static Outcome Run(string graph, LouvainOptions options) =>
        Runs.Everywhere(Runs.Parse(graph), () => new Louvain(options));
}
