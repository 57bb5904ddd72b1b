using BspGraph.Tests;

namespace BspGraph.Programs.Tests;

public class PageRankTests
{
    private static GraphSource Lasso => Runs.Parse("0 1, 1 0, 2 0", directed: true);

    [Fact]
    public void VertexWhoseRankHasSettled_StillGivesRank()
    {
        Outcome outcome = Runs.Everywhere(Lasso, () => new PageRank(new()));

        Close.Equal([0.48649, 0.46351, 0.05], outcome.Reals(), 1e-5);
        Assert.True(outcome.Report.Run.Converged);
    }

    [Fact]
    public void OneIteration_IsExactlyOneAndSaysItHasNotConverged()
    {
        Outcome outcome = Runs.Everywhere(Lasso, () => new PageRank(new() { Iterations = 1 }));

        Close.Equal([0.05 + (0.85 * 2 / 3), 0.05 + (0.85 / 3), 0.05], outcome.Reals());
        Assert.Equal(1, outcome.Figure("iterations"));
        Assert.False(outcome.Report.Run.Converged);
    }

    [Fact]
    public void EmptyGraph_Converges() =>
        Assert.True(Runs.Everywhere(Runs.Parse(""), () => new PageRank(new())).Report.Run.Converged);

    [Fact]
    public void AnyGraph_MatchesThePowerMethod() => PlainGraph.Sample(graph =>
    {
        double[] ranks = [.. graph.Vertices.Select(_ => 1.0 / graph.Count)];
        for (int iteration = 0; iteration < 7; iteration++)
        {
            double[] next = [.. graph.Vertices.Select(_ => 0.3 / graph.Count)];
            foreach (int vertex in graph.Vertices)
            {
                List<int> targets = [.. graph.Out(vertex).Any() ? graph.Out(vertex) : graph.Vertices];
                targets.ForEach(target => next[target] += 0.7 * ranks[vertex] / targets.Count);
            }

            ranks = next;
        }

        Close.Equal(
            ranks, Runs.Everywhere(graph.Source, () => new PageRank(new() { Iterations = 7, Damping = 0.7 })).Reals(), 1e-13);
    });
}
