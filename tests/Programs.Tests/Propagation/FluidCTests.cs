using BspGraph.Formats;
using BspGraph.Programs.Generators;
using BspGraph.Tests;

namespace BspGraph.Programs.Tests;

public class FluidCTests
{
    private const string TwoTriangles = "0 1, 1 2, 0 2, 3 4, 4 5, 3 5";

    [Theory]
    [InlineData(0)]
    [InlineData(32_768)]
    public void TwoComponents_GetOneFluidEach(int gatherLimit)
    {
        Outcome outcome = Runs.Everywhere(Runs.Parse(TwoTriangles), () => new FluidC(new() { K = 2, GatherLimit = gatherLimit }));

        Assert.Equal([0, 0, 0, 1, 1, 1], outcome.Integers());
        Assert.Equal(0.5, outcome.Figure("modularity"), 1e-12);
        Assert.Contains("2 components", Assert.Single(outcome.Report.Run.Notes), StringComparison.Ordinal);
    }

    [Fact]
    public void ComponentWithoutAFluid_IsACommunityAndTheRunSaysSo()
    {
        Outcome outcome = Runs.Everywhere(Runs.Parse(TwoTriangles + ", 9"), () => new FluidC(new() { K = 1, GatherLimit = 0 }));

        Assert.Equal([0, 0, 0, 1, 1, 1, 2], outcome.Integers());
        Assert.Contains("the 2 that got none", Assert.Single(outcome.Report.Run.Notes), StringComparison.Ordinal);
    }

    [Fact]
    public void MoreFluidsThanVertices_IsBadInput() => Assert.Contains(
        "--k",
        Assert.Throws<InputException>(() => Runs.Run(Runs.Parse("0 1"), () => new FluidC(new() { K = 3 }), new(2))).Message,
        StringComparison.Ordinal);

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void EmptyGraph_HasNoCommunities(int k) =>
        Assert.Equal(0, Runs.Everywhere(Runs.Parse(""), () => new FluidC(new() { K = k })).Figure("communities"));

    // Most fluids have one to three members here, so that all of them often run in the same superstep.
    [Theory]
    [InlineData(1500)]
    [InlineData(2500)]
    [InlineData(5000)]
    public void TinyFluids_NeverVanish(int k) => Assert.Equal(
        k,
        Runs.Run(GraphGenerator.Parse("rgg:n=5000,degree=40"), () => new FluidC(new() { K = k, GatherLimit = 0 }))
            .Figure("communities"));

    [Fact]
    public void CapOfOne_StillFillsTheGraphWithExactlyK()
    {
        GraphSource path = Runs.Parse(string.Join(',', Enumerable.Range(0, 200).Select(vertex => $"{vertex} {vertex + 1}")));
        Outcome outcome = Runs.Everywhere(path, () => new FluidC(new() { K = 3, MaxSweeps = 1, GatherLimit = 0 }));

        Assert.Equal(3, outcome.Figure("communities"));
        Assert.Equal(1, outcome.Figure("sweeps"));
        Assert.False(outcome.Report.Run.Converged);
    }

    [Fact]
    public void ComDblp_HoldsThousandsOfFluids()
    {
        GraphSource graph = GraphFile.Open(TestData.PathOf("snap/com-dblp.ungraph.txt.gz"));

        Assert.Equal(
            13_477, Runs.Run(graph, () => new FluidC(new() { K = 13_477, MaxSweeps = 10 }), new(2)).Figure("communities"));
    }

    [Fact]
    public void AnyGraph_SharesOutItsFluidsAndEndsAtRest() => PlainGraph.SampleEntries((entries, seed) =>
    {
        var graph = new PlainGraph(entries);
        var options = new FluidCOptions
        {
            K = 1 + (seed * 7 % graph.Count),
            GatherLimit = seed % 3 == 0 ? 32_768 : 0,
            MaxSweeps = seed % 4 == 0 ? 2 : 30,
        };
        Outcome outcome = Runs.Everywhere(graph.Source, () => new FluidC(options), seed);

        (long[] labels, int[] components) = (outcome.Integers(), graph.Components());
        foreach (IGrouping<int, int> component in graph.Vertices.GroupBy(vertex => components[vertex]))
        {
            double share = (double)options.K * component.Count() / graph.Count;
            Assert.InRange(
                component.DistinctBy(vertex => labels[vertex]).Count(), Math.Max(1, Math.Floor(share)), Math.Ceiling(share));
        }

        var sizes = labels.CountBy(label => label).ToDictionary();
        double Density(int vertex, long fluid) =>
            (double)graph.Neighbors(vertex).Append(vertex).Count(other => labels[other] == fluid) / sizes[fluid];
        bool atRest = graph.Vertices.All(vertex =>
            graph.Neighbors(vertex).All(other => Density(vertex, labels[other]) <= Density(vertex, labels[vertex])));
        Assert.True(atRest || !outcome.Report.Run.Converged);
        Assert.True(outcome.Report.Run.Converged || outcome.Figure("sweeps") == options.MaxSweeps);
        Assert.InRange(sizes.Count, options.K, options.K + components.Distinct().Count() - 1);
        Assert.Equal(entries.ModularityOf(outcome), outcome.Figure("modularity"), 1e-9);
    });
}
