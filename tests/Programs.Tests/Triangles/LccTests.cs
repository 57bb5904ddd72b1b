using BspGraph.Tests;

namespace BspGraph.Programs.Tests;

public class LccTests
{
    [Fact]
    public void LoopsAndLoneVertices_CountForNothing() => Assert.Equal(
        [1, 1, 1.0 / 3, 0, 0], Runs.Everywhere(Runs.Parse("0 0, 0 1, 1 2, 0 2, 2 3, 3 3, 4"), () => new Lcc()).Reals());

    [Fact]
    public void AnyGraph_MatchesTheDefinition() => PlainGraph.Sample(graph =>
    {
        double[] expected = [.. graph.Vertices.Select(graph.Neighbors).Select(around => around.Length < 2
            ? 0
            : around.Sum(from => around.Count(to => from != to && graph.Has(from, to)))
                / (around.Length * (around.Length - 1.0)))];
        Outcome outcome = Runs.Everywhere(graph.Source, () => new Lcc());

        Assert.Equal(expected, outcome.Reals());
        Assert.Equal(expected.Average(), outcome.Figure("mean_coefficient"), 1e-12);
    });
}
