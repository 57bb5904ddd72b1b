using BspGraph.Tests;

namespace BspGraph.Framework.Tests.Partitioning;

public sealed class GivenPartitionTests
{
    [Theory]
    [InlineData("30 -4, 7 100, 9", "100 7 -4 9 30", new long[] { 1, 0, 2, 2, 0 })]
    [InlineData("d a, b e, c", "e b a c d", new long[] { 1, 0, 2, 2, 0 })]
    [InlineData("30 -4, 7 100, 9", "", new long[] { 2, 0, 2, 0, 1 })]
    [InlineData("d a, b e, c", "", new long[] { 2, 0, 2, 0, 1 })]
    public void ByNameOrInIdOrder_PlacesEachVertex(string edges, string vertices, long[] parts) =>
        Assert.Equal([2, 0, 2, 0, 1], Run(edges, vertices, parts).Parts);

    [Theory]
    [InlineData("a b", new long[] { 0, 1 }, "no part to 1 of the graph's vertices, such as 'c'")]
    [InlineData("a b c b", new long[] { 0, 1, 2, 0 }, "more than one part to 1 of the graph's vertices, such as 'b'")]
    [InlineData("a b c", new long[] { 0, 1, 3 }, "takes 4 workers, and the job has 3")]
    [InlineData("a b c", new long[] { 0, -1, 2 }, "the part -1")]
    [InlineData("", new long[] { 0, 1 }, "the graph has 3 vertices")]
    public void Misfit_IsRefused(string vertices, long[] parts, string message) =>
        Assert.Contains(
            message, Assert.Throws<InputException>(() => Run("a b, b c", vertices, parts)).Message, StringComparison.Ordinal);

    [Fact]
    public void StrangersAndIdleWorkers_AreNoted() => Assert.Equal(
        [
            "The graph lacks 1 of the vertices that the partition names.",
            "The partition gives vertices to only 2 of the 3 workers.",
        ],
        Run("a b", "a b x", [0, 1, 2]).Notes);

    private static (int[] Parts, IReadOnlyList<string> Notes) Run(string edges, string vertices, long[] parts) =>
        Partitioned.InJob(Runs.Parse(edges), 3, given: new(vertices.Split(' ', StringSplitOptions.RemoveEmptyEntries), parts));
}
