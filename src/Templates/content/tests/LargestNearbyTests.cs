using BspGraph;
using BspGraph.TestKit;

namespace MyGraphProgram.Tests;

public sealed class LargestNearbyTests
{
    [Fact]
    public void OnAPath_TheLargestIdMovesOneHopPerSuperstep()
    {
        using Graph graph = TestGraph.Parse("1-2-3-4");
        using var run = Stepper.Start(graph, new LargestNearby(new() { Hops = 2 }));

        run.Step();
        Assert.Equal([1, 2, 3, 4], run.Values);
        Assert.Equal([3], run[2].Messages);

        run.Step();
        Assert.Equal([2, 3, 4, 4], run.Values);

        Assert.Equal([3, 4, 4, 4], run.Finish().Values);
    }

    [Fact]
    public void OnAnyThreadsAndWorkers_TheResultIsTheSame()
    {
        using Graph graph = TestGraph.Random(vertices: 1000, edges: 3000);

        Determinism.Check(graph, () => new LargestNearby(new() { Hops = 3 }));
    }
}
