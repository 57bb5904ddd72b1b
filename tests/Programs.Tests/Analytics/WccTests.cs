using BspGraph.Tests;

namespace BspGraph.Programs.Tests;

public class WccTests
{
    [Fact]
    public void ArcsThatPointApart_AreOneComponent() =>
        Assert.Equal([0, 0, 0], Runs.Everywhere(Runs.Parse("1 0, 1 2", directed: true), () => new Wcc()).Integers());

    [Fact]
    public void TextIds_NameTheComponents() =>
        Assert.Equal("ann\tann\nbob\tbob\ncy\tann", Runs.Everywhere(Runs.Parse("cy ann, bob"), () => new Wcc()).Text);

    [Fact]
    public void LongPath_IsOneComponentInFlatMemory()
    {
        (long From, long To)[] edges = [.. Enumerable.Range(0, 999).Select(vertex => ((long)vertex, vertex + 1L))];
        using var path = Graph.FromEdges(edges);
        var allocation = new AllocationPerSuperstep();
        RunResult<long> result =
            path.Run(new Wcc(), new() { Threads = 1, Progress = allocation }, TestContext.Current.CancellationToken);

        Assert.All(result.Values, component => Assert.Equal(0, component));
        Assert.InRange(
            allocation.Totals[900] - allocation.Totals[800], 0, allocation.Totals[200] - allocation.Totals[100] + 4096);

        GraphSource source = Runs.Parse(string.Join(',', edges.Select(edge => $"{edge.From} {edge.To}")));
        Assert.Equal(1, Runs.Run(source, () => new Wcc(), new(3)).Figure("components"));
    }

    [Fact]
    public void AnyGraph_MatchesASerialSearch() => PlainGraph.Sample(graph =>
    {
        Outcome outcome = Runs.Everywhere(graph.Source, () => new Wcc());

        Assert.Equal(graph.Components().Select(least => graph.Ids[least]), outcome.Integers());
        Assert.Equal(graph.Components().Distinct().Count(), outcome.Figure("components"));
    });

    private sealed class AllocationPerSuperstep : IProgress<RunProgress>
    {
        public List<long> Totals { get; } = new(2000);

        public void Report(RunProgress value) => Totals.Add(GC.GetAllocatedBytesForCurrentThread());
    }
}
