using BspGraph.Partitioning;

namespace BspGraph.Framework.Tests.Partitioning;

public sealed class DomainTreeTests
{
    [Theory]
    [InlineData("z/r/a,z/r/b,z/s/c,y/r/d", new[] { 0, 1, 10, 100 })]
    [InlineData("z/r,z/r,z/s,y/r", new[] { 0, 1, 10, 100 })]
    [InlineData("z/r/a,z/r/a,z/r/b,y/r/a", new[] { 0, 1, 10, 1000 })]
    [InlineData("a,a,b,", new[] { 0, 1, 10, 10 })]
    [InlineData("a,b,c,d", new[] { 0, 1, 1, 1 })]
    public void Link_CostsTenTimesMoreForEachLevel(string domains, int[] costs) =>
        Assert.Equal(costs, new DomainTree(domains.Split(','), 4).CostsFrom(0).ToArray());

    [Fact]
    public void Split_KeepsUnequalDomainsWhole()
    {
        (int[] left, int[] right) = new DomainTree(["a/1", "b/1", "c/1", "b/2", "b/3", "c/2"], 6).Split([0, 1, 2, 3, 4, 5]);
        Assert.Equal([1, 3, 4], left);
        Assert.Equal([0, 2, 5], right.Order());
    }
}
