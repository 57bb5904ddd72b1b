using BspGraph;
using BspGraph.TestKit;

namespace SamplePrograms.Tests;

public sealed class KCoreTests
{
    [Fact]
    public void TriangleWithATail_LosesTheTailFromItsEnd()
    {
        using Graph graph = TestGraph.Parse("a-b-c-a c-d-e e-e");
        using var run = Stepper.Start(graph, new KCore(new() { K = 2 }));

        run.Step();
        Assert.Equal(["a", "b", "c", "d"], run.Vertices.Select(vertex => vertex.Name));
        Assert.True(run["d"].IsAwake);

        RunResult<int> core = run.Finish();
        Assert.Equal(["a", "b", "c"], (string[])core.Table["vertex"].Values);
        Assert.Equal(3, core.Report.Figures["core_edges"]);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(50)]
    public void RandomGraph_GivesTheCoreOfSerialPeeling(int k)
    {
        using Graph graph = TestGraph.Random(vertices: 400, edges: 1200, seed: k);
        HashSet<int> core = [.. Enumerable.Range(0, graph.VertexCount)];
        while (core.RemoveWhere(vertex => graph.Neighbors(vertex).ToArray().Count(core.Contains) < k) > 0)
        {
        }

        RunResult<int> result = Determinism.Check(graph, () => new KCore(new() { K = k }));

        Assert.Equal(core.Order().Select(graph.IdOf), (long[])result.Table["vertex"].Values);
    }
}
