using BspGraph.Programs.Generators;
using BspGraph.Programs.Scores;
using BspGraph.Tests;

namespace BspGraph.Programs.Tests;

public class DemonTests
{
    [Theory]
    [InlineData(3, 1)]
    [InlineData(5, 2)]
    [InlineData(8, 3)]
    [InlineData(12, 5)]
    public void RingOfOverlappingCliques_IsFoundExactly(int size, int shared)
    {
        int vertices = 12 * (size - shared);
        long[][] cliques = [.. Enumerable.Range(0, 12).Select(clique =>
            Enumerable.Range(clique * (size - shared), size).Select(vertex => (long)(vertex % vertices)).ToArray())];

        AssertCover(cliques, Runs.Everywhere(Join(cliques), () => new Demon(new())));
        for (int seed = 2; seed < 10; seed++)
        {
            AssertCover(cliques, Runs.Run(Join(cliques), () => new Demon(new()), seed: seed));
        }
    }

    [Fact]
    public void CliquesOfManySizesAroundOneHub_AreFoundExactly()
    {
        long[][] cliques = [.. Enumerable.Range(1, 60).Select(clique =>
            Enumerable.Range(100 * clique, 2 + (clique % 9)).Append(0).Select(vertex => (long)vertex).ToArray())];

        AssertCover(cliques, Runs.Everywhere(Join(cliques), () => new Demon(new() { BatchSize = 100 })));
    }

    [Theory]
    [InlineData(0.59, 2)]
    [InlineData(0.6, 1)]
    public void Epsilon_IsTheShareOfTheSmallerThatMayLieOutside(double epsilon, int communities) => Assert.Equal(
        communities,
        Runs.Everywhere(Join([[0, 1, 2, 3, 4], [3, 4, 5, 6, 7, 8, 9]]), () => new Demon(new() { Epsilon = epsilon }))
            .Figure("communities"));

    [Fact]
    public void VerticesInNoLargeGroup_HaveNoRowAndTheRunSaysSo()
    {
        Outcome outcome = Runs.Everywhere(Join([[0, 1, 2, 3], [3, 4, 5], [5, 6]]), () => new Demon(new() { MinSize = 4 }));

        AssertCover([[0, 1, 2, 3]], outcome);
        Assert.Contains("3 of the 7", Assert.Single(outcome.Report.Run.Notes), StringComparison.Ordinal);
    }

    [Fact]
    public void EmptyGraph_HasNoCommunities() => Assert.Empty(Runs.Everywhere(Runs.Parse(""), () => new Demon(new())).Rows);

    [Fact]
    public void CapOfOne_MergesOnceAndSaysSo()
    {
        Outcome outcome = Runs.Run(GraphGenerator.Parse("rgg:n=1000"), () => new Demon(new() { MaxRounds = 1 }));

        Assert.Equal(1, outcome.Figure("rounds"));
        Assert.False(outcome.Report.Run.Converged);
    }

    [Fact]
    public void AnyGraph_EndsWithNothingToMergeAndATrueModularity() => PlainGraph.SampleEntries((entries, seed) =>
    {
        var options = new DemonOptions { Epsilon = seed % 4 / 4.0, MinSize = 2 + (seed % 3) };
        Outcome outcome = Runs.Everywhere(entries.Source, () => new Demon(options), seed);

        long[][] cover = CoverOf(outcome);
        Assert.True(outcome.Report.Run.Converged);
        Assert.Equal(
            outcome.Text,
            Runs.Run(entries.Shuffled(seed).Source, () => new Demon(options with { BatchSize = 50 }), new(2), seed).Text);
        Assert.All(cover, smaller =>
        {
            Assert.InRange(smaller.Length, options.MinSize, int.MaxValue);
            Assert.Distinct(smaller);
            Assert.DoesNotContain(cover, larger => larger != smaller
                && larger.Length >= smaller.Length
                && smaller.Except(larger).Count() <= options.Epsilon * smaller.Length);
        });

        using var graph = Graph.Load(entries.Source);
        var scores = StructureScores.Of(
            graph,
            Cover.FromMemberships(graph.VertexCount, outcome.Rows.Select(row => graph.IndexOf(row[0])).Zip(outcome.Integers())));
        Assert.Equal(scores.Modularity, outcome.Figure("modularity"), 1e-9);
        Assert.Equal(0, scores.Disconnected);
    });

    private static GraphSource Join(long[][] cliques) => Runs.Parse(string.Join(
        ',',
        cliques.SelectMany(clique => clique.SelectMany(from => clique.Where(to => from < to).Select(to => $"{from} {to}")))));

    private static long[][] CoverOf(Outcome outcome) =>
        [.. outcome.Integers(0).Zip(outcome.Integers(1))
            .GroupBy(row => row.Second, row => row.First).Select(members => members.ToArray())];

    private static void AssertCover(long[][] expected, Outcome outcome)
    {
        static IEnumerable<string> Describe(long[][] cover) =>
            cover.Select(members => string.Join(' ', members.Order())).Order(StringComparer.Ordinal);
        Assert.Equal(Describe(expected), Describe(CoverOf(outcome)));
    }
}
