using BspGraph.Tests;
using CsCheck;

namespace BspGraph.Programs.Tests;

public class LeidenTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(32_768)]
    public void DisconnectedStart_IsSplit(int gatherLimit)
    {
        VertexLabels start = new(["0", "1", "2", "3", "4", "5"], [7, 7, 7, 7, 7, 7]);
        var options = new LeidenOptions { GatherLimit = gatherLimit, Start = start };

        Outcome outcome = Runs.Everywhere(Runs.Parse("0 1, 1 2, 0 2, 3 4, 4 5, 3 5"), () => new Leiden(options));

        Assert.Equal([0, 0, 0, 1, 1, 1], outcome.Integers());
        Assert.Equal(0.5, outcome.Figure("modularity"), 1e-12);
    }

    [Fact]
    public void LevelCap_KeepsWhatAGoodStartHad() => Gen.Select(RandomGraph.Any, Gen.Bool).Check(20, (graph, gathered) =>
    {
        var options = new LeidenOptions { GatherLimit = gathered ? 32_768 : 0 };
        Outcome good = Runs.Run(graph.Source, () => new Leiden(options));
        options = options with { MaxLevels = 1, Start = new([.. good.Rows.Select(row => row[0])], good.Integers()) };

        Outcome capped = Runs.Run(graph.Source, () => new Leiden(options), new(Ranks: 2));

        Assert.InRange(capped.Figure("modularity"), good.Figure("modularity") - 1e-9, 1);
    });

    [Fact]
    public void NoTolerance_LeavesNoVertexThatCouldGain() => Gen.Int.Check(5, seed =>
    {
        var graph = RandomGraph.Create(seed, vertices: 40, weights: 0);
        Outcome outcome = Runs.Run(graph.Source, () => new Leiden(new() { Tolerance = 0 }));

        var moved = from row in outcome.Rows
                    from community in outcome.Rows.Select(other => other[1]).Distinct()
                    select outcome with { Rows = [.. outcome.Rows.Select(other => other == row ? [row[0], community] : other)] };
        Assert.True(outcome.Report.Run.Converged);
        Assert.InRange(moved.Max(other => graph.ModularityOf(other)), -1, outcome.Figure("modularity") + 1e-9);
    });

    [Fact]
    public void AnyGraph_GivesConnectedCommunitiesAndTheSameBytes() =>
        Gen.Select(RandomGraph.Any, Gen.Bool, Gen.Int[1, 8]).Check(30, (graph, gathered, levels) =>
        {
            var options = new LeidenOptions { GatherLimit = gathered ? 32_768 : 0, MaxLevels = levels };
            Outcome outcome = Runs.Run(graph.Source, () => new Leiden(options));

            Assert.True(graph.CommunitiesAreConnected(outcome));
            Assert.Equal(graph.ModularityOf(outcome), outcome.Figure("modularity"), 1e-9);
            Assert.Equal(outcome.Text, Runs.Run(graph.Shuffled(3).Source, () => new Leiden(options), new(3, 1, "hash")).Text);
        });
}
