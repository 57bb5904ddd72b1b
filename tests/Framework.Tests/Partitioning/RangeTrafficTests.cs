using BspGraph.Programs;
using BspGraph.Programs.Generators;
using BspGraph.Tests;

namespace BspGraph.Framework.Tests.Partitioning;

public sealed class RangeTrafficTests
{
    private const int Workers = 6;

    [Theory]
    [InlineData("range")]
    [InlineData("balanced")]
    public void PlainRgg_SendsValuesOnlyToTheTwoNeighbours(string partitioner) =>
        Assert.Equal(Pairs().Where(pair => Math.Abs(pair.From - pair.To) == 1), PairsWithValues("rgg:n=30000", partitioner));

    [Fact]
    public void RggWithExtraEdges_FillsTheMatrix() => Assert.Equal(Pairs(), PairsWithValues("rgg:n=30000,extra=20", "range"));

    private static IEnumerable<(int From, int To)> Pairs() =>
        Enumerable.Range(0, Workers * Workers).Select(pair => (From: pair / Workers, To: pair % Workers))
            .Where(pair => pair.From != pair.To);

    /// <summary>Every batch carries the barrier's few bytes. A strip's border has some 250 values.</summary>
    private static (int From, int To)[] PairsWithValues(string graph, string partitioner)
    {
        const int BarrierBytes = 128;
        Outcome outcome = Runs.Run(
            GraphGenerator.Parse(graph), () => new Cdlp(new() { Iterations = 2 }), new Layout(Workers, Partitioner: partitioner));
        return [.. Pairs().Where(pair =>
            outcome.Report.Workers[pair.From].SentBytes[pair.To]
                > BarrierBytes * outcome.Report.Workers[pair.From].SentBatches[pair.To])];
    }
}
