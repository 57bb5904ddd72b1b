namespace BspGraph.TestKit.Tests;

public sealed class DeterminismTests
{
    private const string TwoStars = "1->7 2->7 3->7 4->7 1->8 2->8 3->8 4->8";

    [Fact]
    public void SoundProgram_PassesAndGivesItsResult()
    {
        using Graph graph = TestGraph.Parse(TwoStars);

        RunResult<double> result =
            Determinism.Check(graph, () => new Gather(messages => messages.Max(), Combiners.Max<double>()));

        Assert.Equal([0, 0, 0, 0, 4, 4], result.Values);
    }

    [Fact]
    public void TakingTheFirstMessage_IsPinnedToItsSuperstepAndVertex()
    {
        NondeterminismException found = Find(() => new Gather(messages => messages[0]));

        Assert.Equal((3, "7"), (found.Superstep, found.Vertex));
        Assert.Contains("inbox shuffled", found.Message);
        Assert.Contains("after reading [", found.Message);
    }

    [Fact]
    public void SumOfDoubles_IsCaughtToTheLastBit()
    {
        using Graph graph = TestGraph.Random(200, 2000);

        NondeterminismException found = Assert.Throws<NondeterminismException>(
            () => Determinism.Check(graph, () => new Gather(messages => messages.Sum(message => 1 / (message + 3)))));

        Assert.Equal(3, found.Superstep);
    }

    [Fact]
    public void CombinerThatDisagreesWithCompute_IsCaught() =>
        Assert.Contains(
            "was without the combiner.", Find(() => new Gather(messages => messages.Sum(), Combiners.Max<double>())).Message);

    [Fact]
    public void UnseededRandomness_IsCaughtByAPlainRerun() =>
        Assert.Contains("the same as the first", Find(() => new Gather(_ => Random.Shared.NextDouble())).Message);

    [Fact]
    public void FailureUnderOneOrderOnly_IsADifference()
    {
        NondeterminismException found = Find(() => new Gather(
            messages => messages.Length == 1 ? 0 : throw new ArgumentException("Two."), Combiners.Max<double>()));

        Assert.Equal(3, found.Superstep);
        Assert.IsType<ProgramException>(found.InnerException);
    }

    [Fact]
    public void FieldThatVerticesWrite_IsCaughtOnWorkers()
    {
        NondeterminismException found = Find(() => new Ticket());

        Assert.Equal(0, found.Superstep);
        Assert.Contains("workers", found.Message);
    }

    [Fact]
    public void InexactAggregator_IsCaughtInTheFigures()
    {
        using Graph graph = TestGraph.Random(1000, 0);

        Assert.Contains(
            "figures differ", Assert.Throws<NondeterminismException>(() => Determinism.Check(graph, () => new Harmonic()))
                .Message);
    }

    [Fact]
    public void OneInstanceForAllRuns_IsRefused()
    {
        using Graph graph = TestGraph.Parse(TwoStars);
        var program = new Ticket();

        Assert.Throws<ArgumentException>(() => Determinism.Check(graph, () => program));
    }

    private static NondeterminismException Find(Func<VertexProgram<double, double>> create)
    {
        using Graph graph = TestGraph.Parse(TwoStars);
        return Assert.Throws<NondeterminismException>(() => Determinism.Check(graph, create));
    }

    /// <summary>Sends its id in superstep 2, and makes its value of what arrives.</summary>
    private sealed class Gather(Func<double[], double> fold, Combiner<double>? combiner = null) : VertexProgram<double, double>
    {
        protected override Combiner<double>? Combiner => combiner;

        protected override void Compute(Vertex vertex)
        {
            if (vertex.Superstep == 2)
            {
                vertex.SendToNeighbors(vertex.Id);
                vertex.VoteToHalt();
            }
            else if (vertex.Superstep == 3)
            {
                vertex.Value = fold(vertex.Messages.ToArray());
                vertex.VoteToHalt();
            }
        }
    }

    private sealed class Ticket : VertexProgram<double, double>
    {
        private int _next;

        protected override void Compute(Vertex vertex)
        {
            vertex.Value = _next++;
            vertex.VoteToHalt();
        }
    }

    private sealed class Harmonic : VertexProgram<double, NoMessage>
    {
        private readonly Aggregator<double> _sum = new(0, (left, right) => left + right);

        protected override void Compute(Vertex vertex) => _sum.Add(vertex, 1.0 / (vertex.Id + 1));

        protected override void Coordinate(Master master)
        {
            master.RunSuperstep();
            master.Report("sum", _sum.Value);
        }
    }
}
