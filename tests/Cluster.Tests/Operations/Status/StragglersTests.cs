using BspGraph.Master.Status;
using BspGraph.Protocol.V1;

namespace BspGraph.Cluster.Tests.Operations;

public sealed class StragglersTests
{
    [Theory]
    [InlineData(new[] { 10.0, 11, 30, 9 }, new[] { 2 })]
    [InlineData(new[] { 30.0, 10 }, new[] { 0 })]
    [InlineData(new[] { 30.0, 10, 10, 30 }, new[] { 0, 3 })]
    [InlineData(new[] { 100.0, 120, 140 }, new int[0])]
    [InlineData(new[] { 0.0, 20, 20 }, new int[0])]
    [InlineData(new[] { 0.01, 0.5 }, new int[0])]
    [InlineData(new[] { 50.0 }, new int[0])]
    public void RanksFarAboveTheMedian_AreStragglers(double[] seconds, int[] expected) =>
        Assert.Equal(expected, Stragglers.Of([.. seconds.Select(time => Rank(0, time))]).Keys.Order());

    [Fact]
    public void RanksInDifferentTasksOrWithoutProgress_AreNotCompared()
    {
        Assert.Empty(Stragglers.Of([Rank(0, 60), Rank(1, 0.1)]));
        Assert.Empty(Stragglers.Of([Rank(0, 60), new RankStatus()]));
    }

    private static RankStatus Rank(int task, double seconds) =>
        new() { Progress = new() { Task = task, Times = new() { Compute = seconds } } };
}
