namespace BspGraph.TestKit.Tests;

public sealed class StepperTests
{
    [Fact]
    public void EachStep_ShowsValuesMessagesHaltsAndAggregators()
    {
        using Graph graph = TestGraph.Parse("a->c b->c c->d");
        var program = new Relay();
        using var run = Stepper.Start(graph, program);
        Assert.Contains("Step()", Assert.Throws<KeyNotFoundException>(() => run["a"]).Message);

        Assert.True(run.Step());
        Assert.Equal([1, 1], run["c"].Messages);
        Assert.Equal([false, false, true, true], run.Vertices.Select(vertex => vertex.IsAwake));
        Assert.Equal(4, program.Ran.Value);

        Assert.True(run.Step());
        Assert.Equal([0, 0, 2, 1], run.Values);
        Assert.Equal(2, program.Ran.Value);

        Assert.True(run.Step());
        Assert.False(run.Step());
        Assert.False(run.Step());
        Assert.Equal(3, run.Supersteps);
        Assert.Equal([0, 0, 2, 2], run.Finish().Values);
    }

    [Fact]
    public void ExceptionInAVertex_ComesOutOfTheStepThatRanIt()
    {
        using Graph graph = TestGraph.Parse("1->2");
        using var run = Stepper.Start(graph, new Relay { FailsInSuperstep = 1 });

        Assert.True(run.Step());
        Assert.Contains("vertex 2 in superstep 1", Assert.Throws<ProgramException>(() => run.Step()).Message);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    public void EndlessRun_CanBeAbandoned(int steps)
    {
        using Graph graph = TestGraph.Parse("1->2->1");
        var run = Stepper.Start(graph, new Relay(), new RunOptions { MaxSupersteps = long.MaxValue });
        for (int step = 0; step < steps; step++)
        {
            run.Step();
        }

        run.Dispose();

        Assert.Equal(steps, run.Supersteps);
        Assert.Throws<ObjectDisposedException>(() => run.Step());
    }

    /// <summary>Counts the messages that it gets, and sends one on whenever it runs.</summary>
    private sealed class Relay : VertexProgram<int, int>
    {
        public Counter Ran { get; } = new();

        public long FailsInSuperstep { get; init; } = -1;

        protected override void Compute(Vertex vertex)
        {
            ArgumentOutOfRangeException.ThrowIfEqual(vertex.Superstep, FailsInSuperstep);
            Ran.Add(vertex);
            vertex.Value += vertex.Messages.Length;
            vertex.SendToNeighbors(1);
            vertex.VoteToHalt();
        }
    }
}
