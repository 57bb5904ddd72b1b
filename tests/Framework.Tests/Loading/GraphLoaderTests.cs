using BspGraph.Tests;

namespace BspGraph.Framework.Tests;

public class GraphLoaderTests
{
    [Fact]
    public void AnyEdges_BecomeTheRowsThatTheyMean() => SerialGraph.ForMany(expected =>
    {
        using var graph = Graph.Load(expected.Source);
        int[] vertices = [.. Enumerable.Range(0, graph.VertexCount)];

        Assert.Equal(expected.Ids, vertices.Select(graph.IdOf));
        Assert.Equal(expected.Arcs, vertices.SelectMany(vertex => graph.Neighbors(vertex).ToArray().Select((target, arc) =>
            (graph.IdOf(vertex), graph.IdOf(target), expected.Weighted ? graph.Weights(vertex)[arc] : 1))));
        Assert.Equal(
            expected.Arcs.Select(arc => (arc.To, arc.From)).Order(),
            vertices.SelectMany(
                vertex => graph.InNeighbors(vertex).ToArray().Select(source => (graph.IdOf(vertex), graph.IdOf(source)))));
    });

    [Fact]
    public void AnyEdges_AreCountedAlikeOnSeveralRanks() => SerialGraph.ForMany(expected =>
    {
        long edges = expected.Arcs.Count(arc => expected.Directed || arc.From <= arc.To);
        foreach (Layout layout in Layout.Several)
        {
            GraphFacts facts = Runs.Run(expected.Source, Idle, layout).Facts;

            Assert.Equal(
                (expected.Ids.Length, edges, expected.Arcs.Count(arc => arc.From == arc.To), expected.Entries.Count - edges),
                ((int)facts.Vertices, facts.Edges, (int)facts.Loops, facts.Repeats));
        }
    });

    [Fact]
    public void OneIdThatIsNoPlainInteger_MakesAllIdsText() => Assert.Equal(
        ["-0", "007", "10", "7", "9", "é"],
        Runs.Everywhere(Runs.Parse("10 9, 7 007, é -0"), Idle).Rows.Select(row => row[0]));

    [Fact]
    public void ExtremeIds_SortAsNumbers() => Assert.Equal(
        [long.MinValue, -1, 9, 10, long.MaxValue],
        Runs.Everywhere(Runs.Parse($"10 9, {long.MaxValue} {long.MinValue}, -1"), Idle).Integers(0));

    [Fact]
    public void Range_GivesEqualVerticesAndBalancedEqualEdges()
    {
        string star = string.Join(',', Enumerable.Range(1, 399).Select(leaf => $"0 {leaf * leaf}"));

        Assert.Equal([100, 100, 100, 100],
            Runs.Run(Runs.Parse(star), Idle, new(4, 1, "range")).Report.Workers.Select(worker => worker.Vertices));
        Assert.Equal([399, 399],
            Runs.Run(Runs.Parse(star), Idle, new(2, 1, "balanced")).Report.Workers.Select(worker => worker.Edges));
    }

    [Theory]
    [InlineData(RepeatRule.Sum, 9)]
    [InlineData(RepeatRule.Min, 2)]
    [InlineData(RepeatRule.Max, 4)]
    public void RepeatedPair_FollowsTheRule(RepeatRule rule, double weight)
    {
        using var graph =
            Graph.Load(Runs.Parse("0 1 3, 1 0 2, 0 1 4"), new() { Repeats = rule }, TestContext.Current.CancellationToken);

        Assert.Equal([weight], graph.Weights(0).ToArray());
    }

    private static Script Idle() => new((_, _) => { });
}
