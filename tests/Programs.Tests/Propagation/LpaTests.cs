using BspGraph.Programs.Generators;
using BspGraph.Tests;

namespace BspGraph.Programs.Tests;

public class LpaTests
{
    private const string Star = "3 0, 3 1, 3 2, 3 4, 3 5, 3 6";

    public static TheoryData<int> GatherLimits => [0, 32_768];

    // Without gathering, a star's centre can move together with a leaf, which then follows in the second sweep.
    [Theory]
    [InlineData("0 1", 0, 1)]
    [InlineData("0 1", 32_768, 1)]
    [InlineData(Star, 0, 4)]
    [InlineData(Star, 32_768, 1)]
    public void EdgeOrStar_IsOneCommunityAtOddAndEvenCaps(string graph, int gatherLimit, int leastCap)
    {
        for (int seed = 0; seed < 60; seed++)
        {
            var options = new LpaOptions { GatherLimit = gatherLimit, MaxSweeps = leastCap + (seed % 4) };
            Outcome outcome = Runs.Run(Runs.Parse(graph), () => new Lpa(options), new(1 + (seed % 3)), seed);

            Assert.Equal(1, outcome.Figure("communities"));
            Assert.True(outcome.Report.Run.Converged);
        }
    }

    [Fact]
    public void EdgeOfWeightZero_JoinsNothing()
    {
        Outcome outcome = Run("0 1 0", new());

        Assert.Equal([0, 1], outcome.Integers());
        Assert.Equal(0, outcome.Figure("modularity"));
    }

    [Fact]
    public void EmptyGraph_HasNoCommunities() => Assert.Equal(0, Run("", new()).Figure("communities"));

    [Theory]
    [MemberData(nameof(GatherLimits))]
    public void VerticesWithoutAStartingLabel_StartAlone(int gatherLimit) =>
        Assert.Equal([0, 0, 1, 1], Run("0 1, 2 3", new() { GatherLimit = gatherLimit, Start = new(["0"], [2]) }).Integers());

    [Theory]
    [MemberData(nameof(GatherLimits))]
    public void FixedLabel_HoldsAgainstItsNeighborsAndItsStartingLabel(int gatherLimit)
    {
        const string Clique = "0 1, 0 2, 0 3, 1 2, 1 3, 2 3, 3 4";
        var options = new LpaOptions { GatherLimit = gatherLimit, Start = new(["0", "1", "2", "3", "4"], [7, 7, 7, 7, 7]) };

        Assert.Equal([0, 0, 0, 0, 0], Run(Clique, options with { Fixed = new(["3"], [7]) }).Integers());
        Assert.Equal([0, 0, 0, 1, 1], Run(Clique, options with { Fixed = new(["3"], [8]) }).Integers());
        Assert.Equal([0, 1], Run("0 1", new() { GatherLimit = gatherLimit, Fixed = new(["0", "1"], [1, 2]) }).Integers());
    }

    [Fact]
    public void CapAndTolerance_EndTheSweepsEarly()
    {
        GraphSource graph = GraphGenerator.Parse("rgg:n=3000");
        Outcome capped = Runs.Run(graph, () => new Lpa(new() { MaxSweeps = 1 }));
        Outcome tolerant = Runs.Run(graph, () => new Lpa(new() { Tolerance = 0.05 }));

        Assert.Equal(1, capped.Figure("sweeps"));
        Assert.False(capped.Report.Run.Converged);
        Assert.InRange(tolerant.Figure("moves"), 1, 150);
        Assert.True(tolerant.Report.Run.Converged);
    }

    [Fact]
    public void AnyGraph_EndsWithBestLabelsAndATrueModularity() => PlainGraph.SampleEntries((entries, seed) =>
    {
        var graph = new PlainGraph(entries);
        var options = new LpaOptions { GatherLimit = seed % 3 == 0 ? 32_768 : 0, MaxSweeps = seed % 4 == 0 ? 2 : 100 };
        Outcome outcome = Runs.Everywhere(graph.Source, () => new Lpa(options), seed);

        long[] labels = outcome.Integers();
        double WeightTo(int vertex, long label) =>
            graph.Neighbors(vertex).Where(other => labels[other] == label).Sum(other => graph.Weight(vertex, other));
        bool settled = graph.Vertices.All(vertex => graph.Neighbors(vertex).All(other =>
            WeightTo(vertex, labels[other]) <= WeightTo(vertex, labels[vertex]) * (1 + 1e-11)));
        Assert.Equal(settled, outcome.Report.Run.Converged);
        Assert.True(settled || options.MaxSweeps == 2);
        Assert.Equal(entries.ModularityOf(outcome), outcome.Figure("modularity"), 1e-9);
        Assert.Equal(outcome.Text, Runs.Run(entries.Shuffled(seed).Source, () => new Lpa(options), new(2), seed).Text);
    });

    [Fact]
    public void LeastTies_EndWithBestLabels() => PlainGraph.SampleEntries((entries, seed) =>
    {
        var graph = new PlainGraph(entries);
        var options = new LpaOptions { GatherLimit = seed % 3 == 0 ? 32_768 : 0, Ties = LpaTies.Least };
        Outcome outcome = Runs.Everywhere(graph.Source, () => new Lpa(options), seed);

        long[] labels = outcome.Integers();
        double WeightTo(int vertex, long label) =>
            graph.Neighbors(vertex).Where(other => labels[other] == label).Sum(other => graph.Weight(vertex, other));
        Assert.True(outcome.Report.Run.Converged);
        Assert.All(graph.Vertices, vertex => Assert.All(graph.Neighbors(vertex), other =>
            Assert.True(WeightTo(vertex, labels[other]) <= WeightTo(vertex, labels[vertex]) * (1 + 1e-11))));
    });

    [Theory]
    [InlineData(LpaTies.Lot, 2)]
    [InlineData(LpaTies.Least, 1)]
    public void TieWithItsOwnLabel_MovesAVertexOnlyUnderLeastTies(LpaTies ties, int communities) => Assert.Equal(
        communities,
        Run("0 1, 1 2, 2 3", new() { Ties = ties, Start = new(["0", "1", "2", "3"], [5, 5, 6, 6]) }).Figure("communities"));

    private static Outcome Run(string graph, LpaOptions options) => Runs.Everywhere(Runs.Parse(graph), () => new Lpa(options));
}
