using BspGraph;
using BspGraph.TestKit;

namespace SamplePrograms.Tests;

public sealed class RootsTests
{
    [Fact]
    public void Forest_GivesRootsAndDepths()
    {
        using Graph graph = TestGraph.Parse("d->c->b->a e->b x->y z");

        Table result = Determinism.Check(graph, () => new Roots()).Table;

        Assert.Equal(["a", "a", "a", "a", "a", "y", "y", "z"], (string[])result["root"].Values);
        Assert.Equal([0, 1, 2, 3, 2, 1, 0, 0], (long[])result["depth"].Values);
    }

    [Theory]
    [InlineData(2, 2)]
    [InlineData(1024, 11)]
    [InlineData(1025, 12)]
    [InlineData(65_536, 17)]
    public void Chain_TakesLogarithmicallyManySupersteps(int length, int supersteps)
    {
        using Graph graph =
            Graph.FromEdges(Enumerable.Range(1, length - 1).Select(child => ((long)child, child - 1L)), directed: true);

        RunResult<Ancestor> result = graph.Run(new Roots(), cancellation: TestContext.Current.CancellationToken);

        Assert.Equal(new Ancestor(0, length - 1, IsRoot: true), result.Values[^1]);
        Assert.Equal(supersteps, result.Report.Supersteps);
    }

    [Theory]
    [InlineData("1->2->3->1", "cycle")]
    [InlineData("1->2 1->3", "at most one arc")]
    [InlineData("1-2", "--directed")]
    public void NoForest_IsRefused(string text, string reason)
    {
        using Graph graph = TestGraph.Parse(text);

        Assert.Contains(reason, Assert.Throws<InputException>(() => Determinism.Check(graph, () => new Roots())).Message);
    }
}
