using BspGraph.Cli.Planning;
using BspGraph.Exchange;
using BspGraph.Jobs;
using BspGraph.Partitioning;
using BspGraph.Programs;
using BspGraph.Programs.Generators;
using BspGraph.Tests;
using BspGraph.Threading;
using CsCheck;

namespace BspGraph.Cli.Tests;

public sealed class CostModelTests
{
    private static readonly Network _link = new(0.2, 3);

    [Theory]
    [InlineData(2)]
    [InlineData(4)]
    [InlineData(8)]
    [InlineData(9)]
    [InlineData(14)]
    public void PageRank_SendsWhatThePlanSaysUnderEveryScheme(int workers)
    {
        GraphSource source = GraphGenerator.Parse("planted:n=4000,degree=8");
        Candidate plan = PlanOf(source, "balanced", workers);
        foreach (SchemeCost cost in plan.Costs)
        {
            TaskReport run = RunPageRank(source, new Layout(workers, Scheme: cost.Scheme));
            Assert.All(run.Workers, (worker, rank) =>
            {
                AssertClose(plan.Model.MasterBytes(cost.Scheme, rank), worker.MasterBytes);
                Assert.All(worker.SentBytes, (bytes, peer) => AssertClose(plan.Model.SentBytes(cost.Scheme, rank, peer), bytes));
            });
            AssertClose(cost.Bytes, run.Workers.Sum(worker => worker.MasterBytes + worker.SentBytes.Sum()));

            void AssertClose(long predicted, long measured) =>
                Assert.InRange(predicted * run.Run.Supersteps, 0.9 * measured, 1.1 * measured);
        }
    }

    // On a chain nearly all bytes are announcements, and most pairs have no values for each other.
    [Theory]
    [InlineData(9, 32)]
    [InlineData(32, 650)]
    public void PageRankOnAChain_SendsWhatThePlanSaysThroughTheGrid(int workers, int leastSilentPairs)
    {
        // The shortcuts keep every rank changing, as the model assumes.
        GraphSource chain = Runs.Parse(string.Join(',', Enumerable.Range(0, 10 * workers)
            .Select(id => $"{id} {id + 1}" + (id * id % 7 < 2 ? $",{id} {id + 2}" : ""))));
        CostModel model = PlanOf(chain, "range", workers).Model;

        TaskReport run = Runs.Run(chain, () => new PageRank(new() { Iterations = 20 }), new Layout(workers, 1, "range")).Report;

        Assert.All(run.Workers, (worker, rank) => Assert.All(worker.SentBytes, (bytes, peer) =>
            Assert.InRange(model.SentBytes("direct", rank, peer) * run.Run.Supersteps, 0.9 * bytes, 1.1 * bytes)));
        Assert.InRange(
            run.Workers.Sum(worker => worker.SentBytes.Count(bytes => bytes == 0) - 1), leastSilentPairs, int.MaxValue);
    }

    [Theory]
    [InlineData(8, 1)]
    [InlineData(9, 2)]
    public void Direct_TakesASecondHopBeyondEightWorkers(int workers, int hops)
    {
        Premises premises = PremisesFor(workers) with { Network = new(LatencyMs: 1, MsPerMib: 0), Schemes = ["direct"] };
        Candidate plan = Plan.Estimate(new GraphFacts { Vertices = 1000, Edges = 5000 }, premises).Recommended;
        Assert.Equal(hops * 1e-3, plan.Cheapest.OverlappedSeconds, 1e-9);
    }

    [Fact]
    public void RandomGraph_LiesOnItsWorkersAsPlanned()
    {
        Gen<string> edges = Gen.Select(Gen.Int[0, 40], Gen.Int[0, 40], (from, to) => (From: from * 3, To: to * 3)).Array[1, 120]
            .Select(pairs => string.Concat(pairs.Select(pair => $"{pair.From} {pair.To},")) + "1000");
        Gen.Select(edges, Gen.Bool, Gen.Int[1, 5], Gen.Int[0, Partitioners.Names.Count - 1]).Check(
            60,
            (text, directed, workers, choice) =>
            {
                (GraphSource source, string partitioner) = (Runs.Parse(text, directed), Partitioners.Names[choice]);
                Assert.Equal(
                    RunPageRank(source, new Layout(workers, 1, partitioner))
                        .Workers.Select(real => (real.Vertices, real.Edges, real.Mirrors)),
                    PlanOf(source, partitioner, workers)
                        .Spread.Shares.Select(share => (share.Vertices, share.Edges, share.Mirrors)));
            });
    }

    [Fact]
    public void SchemeThatIsFasterByAHair_DoesNotReplaceTheDefault()
    {
        var facts = new GraphFacts { Vertices = 65_600_000, Edges = 1_800_000_000 };
        Candidate plan = Plan.Estimate(facts, PremisesFor(32)).Recommended;

        Assert.NotEqual("direct", plan.Costs.MinBy(cost => cost.OverlappedSeconds)!.Scheme);
        Assert.Equal("direct", plan.Cheapest.Scheme);
    }

    [Fact]
    public void ClassicTimes_FollowTheirFormulas()
    {
        const int N = 16;
        const double Vertices = 1e8;
        var facts = new GraphFacts { Vertices = (long)Vertices, Edges = (long)(3 * Vertices) };
        Candidate plan = Plan.Estimate(facts, PremisesFor(N)).Recommended;

        // A value and its slot take 12 bytes, and 682 of them share a chunk's header.
        (double latency, double word) = (0.2e-3, (12 + (8.0 / 682)) * 3e-3 / (1 << 20));
        double SecondsOf(string scheme) => plan.Costs.Single(cost => cost.Scheme == scheme).Seconds;

        Assert.Equal((2 * N * latency) + ((N + 1) * Vertices * word), SecondsOf("master"), 1e-3);
        Assert.Equal((N - 1) * (latency + (Vertices * word / N)), SecondsOf("ring"), 1e-3);
        Assert.Equal((2 * N * latency) + (plan.Spread.Mirrors * word), SecondsOf("direct"), 1e-3);
    }

    [Fact]
    public void Estimate_IsALittleAboveHashingsMirrors()
    {
        using var graph = Graph.Load(GraphGenerator.Parse("rgg:n=20000"), cancellation: TestContext.Current.CancellationToken);
        long real = PlanOf(GraphGenerator.Parse("rgg:n=20000"), "hash", 16).Spread.Mirrors;
        Assert.InRange(Spread.Estimate(graph.Facts.Vertices, graph.Facts.Edges, 16).Mirrors, real, 1.1 * real);
    }

    [Fact]
    public void Fit_KeepsTheLatencyWhenLongTripsAreNoisy()
    {
        RoundTrip Trip(int bytes, double noise) => new(0, 1, bytes, 2 * _link.SecondsFor(1, bytes) * noise);

        var fit = Network.Fit([Trip(1, 1), Trip(4096, 1), Trip(1 << 18, 1), Trip(1 << 20, 0.92), Trip(1 << 22, 1.08)]);
        Assert.Equal(0.2, fit.LatencyMs, 0.004);
        Assert.Equal(3, fit.MsPerMib, 0.1);
    }

    private static Premises PremisesFor(int workers) => new(workers, _link, 8, 2, [], Schemes.Names);

    private static TaskReport RunPageRank(GraphSource source, Layout layout) =>
        Runs.Run(source, () => new PageRank(new() { Iterations = 4 }), layout).Report;

    private static Candidate PlanOf(GraphSource source, string partitioner, int workers)
    {
        using var graph = Graph.Load(source, new LoadOptions { CountsMentions = true });
        using var team = new ThreadTeam(1);
        using var alone = Peers.Alone(team);
        return Plan.Of(
            graph, [partitioner], name => Partitioners.Assign(graph.Loaded, name, workers, [], alone), PremisesFor(workers))
            .Recommended;
    }
}
