using BspGraph.Tests;

namespace BspGraph.Programs.Tests;

public class CdlpTests
{
    [Theory]
    [InlineData(1, 7, 5)]
    [InlineData(2, 5, 7)]
    public void OneEdge_FlipsAndSaysSo(int iterations, long first, long second)
    {
        Outcome outcome = Runs.Everywhere(Runs.Parse("5 7"), () => new Cdlp(new() { Iterations = iterations }));

        Assert.Equal([first, second], outcome.Integers());
        Assert.False(outcome.Report.Run.Converged);
    }

    [Fact]
    public void Triangle_EndsOnceNothingChanges()
    {
        Outcome outcome = Runs.Everywhere(Runs.Parse("1 2, 2 3, 1 3, 9"), () => new Cdlp(new()));

        Assert.Equal([1, 1, 1, 9], outcome.Integers());
        Assert.Equal(3, outcome.Figure("iterations"));
        Assert.True(outcome.Report.Run.Converged);
    }

    [Fact]
    public void AnyGraph_MatchesTheDefinition() => PlainGraph.Sample(graph =>
    {
        long[] labels = graph.Ids;
        for (int iteration = 0; iteration < 4; iteration++)
        {
            labels = [.. graph.Vertices.Select(vertex => graph.Out(vertex).Concat(graph.In(vertex))
                .Where(other => other != vertex)
                .CountBy(other => labels[other])
                .OrderByDescending(votes => votes.Value).ThenBy(votes => votes.Key)
                .Select(votes => votes.Key)
                .FirstOrDefault(labels[vertex]))];
        }

        Assert.Equal(labels, Runs.Everywhere(graph.Source, () => new Cdlp(new() { Iterations = 4 })).Integers());
    });
}
