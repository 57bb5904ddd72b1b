using BspGraph.Memory;

namespace BspGraph.Framework.Tests;

public sealed class BoundsTests
{
    // The switch is not the build's own constant, so that a run which was meant to be checked and is not fails here.
    [Fact]
    public void CheckedBuild_RefusesAnIndexPastTheEnd()
    {
        Assert.SkipWhen(
            Environment.GetEnvironmentVariable("BSPGRAPH_TEST_BOUNDS") is null,
            "Set BSPGRAPH_TEST_BOUNDS, and build with -p:CheckBounds=true.");
        using var items = new NativeArray<int>(3);

        Assert.Equal(0, items[2]);
        Assert.Throws<ArgumentOutOfRangeException>(() => items[3]);
        Assert.Throws<ArgumentOutOfRangeException>(() => items.Start[3]);
        Assert.Throws<ArgumentOutOfRangeException>(() => items.Slice(2, 2).Length);
    }
}
