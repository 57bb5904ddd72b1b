using BspGraph.Partitioning;
using BspGraph.Programs.Generators;
using BspGraph.Tests;
using CsCheck;
using static BspGraph.Framework.Tests.Partitioning.Partitioned;

namespace BspGraph.Framework.Tests.Partitioning;

public sealed class PartitionerTests
{
    private static readonly Gen<int> VertexCounts = Gen.OneOf(Gen.Int[1, 40], Gen.Int[2500, 9000]);
    private static readonly Gen<int> PartCounts = Gen.Frequency((3, Gen.Int[2, 9]), (1, Gen.Int[60, 300]));

    public static TheoryData<string> Names => [.. Partitioners.Names];

    [Theory]
    [MemberData(nameof(Names))]
    public void Prediction_IsWhatEightRanksGet(string partitioner)
    {
        GraphSource source = GraphGenerator.Parse("planted:n=6000");
        using Graph graph = Load(source);
        Assert.Equal(
            Predict(graph, partitioner, 8, TwoZones, threads: 2),
            InJob(source, 8, partitioner, adjust: setup => setup with { Domains = TwoZones }).Parts);
    }

    [Fact]
    public void OddGraphs_GetTheSamePartsOnAnyRanksAndThreads() =>
        Gen.Select(Gen.Int, VertexCounts, PartCounts, Gen.Int[2, 4]).Check(14, (seed, vertices, parts, ranks) =>
        {
            GraphSource source = OddGraph(seed, vertices);
            using Graph graph = Load(source);
            string[] domains = [.. Enumerable.Range(0, parts).Select(worker => $"z{worker % 2}/r{worker % 3}")];
            int[] alone = Predict(graph, "hierarchy", parts, domains);
            Assert.All(alone, part => Assert.InRange(part, 0, parts - 1));
            Assert.Equal(alone, WithoutGathering(source, new DomainTree(domains, parts), ranks, threads: 2));
            Assert.Equal(Predict(graph, "balanced", ranks), InJob(source, ranks).Parts);
        });

    [Fact]
    public void BalancedRanges_FoundFromEdgesAlone_AreThePredictedOnes() =>
        Gen.Select(Gen.Int, VertexCounts, Gen.Int[2, 9]).Check(30, (seed, vertices, ranks) =>
        {
            GraphSource source = OddGraph(seed, vertices, listsVertices: false);
            using Graph graph = Load(source);
            Assert.Equal(Predict(graph, "balanced", ranks), InJob(source, ranks).Parts);
        });

    [Theory]
    [InlineData("rgg:n=20000", 5)]
    [InlineData("rgg:n=30000,extra=5", 300)]
    [InlineData("planted:n=8000,mixing=0.2", 8)]
    [InlineData("kronecker:scale=12", 4)]
    public void Boundary_IsBalancedAndBelowTheFormulas(string description, int parts)
    {
        using Graph graph = Load(GraphGenerator.Parse(description));
        int[] found = Predict(graph, "boundary", parts);
        AssertBalanced(graph, found, parts);
        Assert.True(Volume(graph, found) < Volume(graph, Predict(graph, "balanced", parts)));
        Assert.True(Volume(graph, found) < Volume(graph, Predict(graph, "hash", parts)));
    }

    [Fact]
    public void Grid_IsCutAboutAsWellAsIntoQuadrants()
    {
        const int Side = 80;
        using Graph graph = Load(Source(Enumerable.Range(0, Side * Side).SelectMany(cell => new (long, long)[]
        {
            (cell, cell % Side == Side - 1 ? cell - 1 : cell + 1), (cell, cell < Side ? cell + Side : cell - Side),
        })));
        Assert.InRange(Volume(graph, Predict(graph, "boundary", 4)), 1, 1.15 * 4 * Side);
    }

    [Fact]
    public void DirectedGraph_CountsTheVerticesThatHear()
    {
        // Two rings of 40. Vertex 100 has 6 arcs to the first, and 8 arcs from the second, which cost it a single word.
        IEnumerable<(long, long)> rings = Enumerable.Range(0, 80).SelectMany(vertex =>
            Enumerable.Range(1, 10).Select(step => ((long)vertex, (long)((vertex / 40 * 40) + ((vertex + step) % 40)))));
        IEnumerable<(long, long)> outward = Enumerable.Range(0, 6).Select(vertex => (100L, (long)vertex));
        IEnumerable<(long, long)> inward = Enumerable.Range(40, 8).Select(vertex => ((long)vertex, 100L));
        using Graph graph = Load(Source([.. rings, .. outward, .. inward], directed: true));
        Assert.Equal(1, Volume(graph, Predict(graph, "boundary", 2)));
    }

    [Fact]
    public void SeparateEdges_AreSharedOutUncut()
    {
        using Graph graph = Load(Source(Enumerable.Range(0, 20_000).Select(pair => (2L * pair, (2L * pair) + 1))));
        int[] parts = Predict(graph, "boundary", 6);
        Assert.Equal(0, Volume(graph, parts));
        AssertBalanced(graph, parts, 6);
    }

    [Fact]
    public void HubAboveAWorkersShare_StandsAloneAndItsLeavesSpread()
    {
        using Graph graph = Load(Source(Enumerable.Range(1, 30_000).Select(leaf => (0L, (long)leaf))));
        long[] loads = [.. Loads(graph, Predict(graph, "boundary", 4), 4).Order()];
        Assert.Equal(30_000, loads[3]);
        Assert.InRange(loads[2], 10_000, 1.05 * 15_000);
    }

    [Fact]
    public void IsolatedVertices_EvenOutTheVertexCounts()
    {
        // A clique and a ring with about as many edges.
        IEnumerable<(long, long)> clique =
            Enumerable.Range(0, 400).Where(pair => pair / 20 < pair % 20).Select(pair => (pair / 20L, pair % 20L));
        IEnumerable<(long, long)> ring = Enumerable.Range(0, 190).Select(step => (100L + step, 100L + ((step + 1) % 190)));
        int[] parts = InJob(
            Source([.. clique, .. ring], vertices: Enumerable.Range(1000, 390).Select(id => (long)id)), 2, "boundary").Parts;
        Assert.Equal([300, 300], parts.CountBy(part => part).Select(count => count.Value));
    }

    [Theory]
    [InlineData("", 0)]
    [InlineData("7", 1)]
    [InlineData("a b, b b", 2)]
    public void FewerVerticesThanWorkers_AllGetAPart(string edges, int vertices) =>
        Assert.Equal(vertices, InJob(Runs.Parse(edges), 4, "boundary").Parts.Length);

    [Fact]
    public void Hierarchy_FollowsTheDomainsInAnyOrderOfWorkers()
    {
        int[] place = [5, 0, 3, 6, 1, 4, 7, 2];
        int Cost(int first, int second) => TwoZonesCost(place[first], place[second]);
        using Graph graph = Load(GraphGenerator.Parse("rgg:n=20000"));
        int[] parts = Predict(graph, "hierarchy", 8, [.. place.Select(worker => TwoZones[worker])]);
        AssertBalanced(graph, parts, 8);
        Assert.True(Volume(graph, parts, Cost) < 0.6 * Volume(graph, Predict(graph, "boundary", 8), Cost));
    }

    [Fact]
    public void HierarchyWithoutDomains_IsBoundaryAndSaysSo()
    {
        GraphSource source = GraphGenerator.Parse("rgg:n=500");
        (int[] parts, IReadOnlyList<string> notes) = InJob(source, 3, "hierarchy");
        Assert.Equal(InJob(source, 3, "boundary").Parts, parts);
        Assert.Contains(notes, note => note.Contains("--domain", StringComparison.Ordinal));
    }

    [Fact]
    public void HierarchyResumedOnOtherWorkers_KeepsItsFirstPartition()
    {
        using var folder = new TempFolder();
        int[] Attempt(string? checkpoints, params string[] domains) => InJob(
            GraphGenerator.Parse("rgg:n=1500"), 4, "hierarchy", adjust: setup =>
                setup with { Domains = domains, CheckpointFolder = checkpoints }).Parts;
        int[] first = Attempt(folder.PathOf("job"), "a/1", "a/2", "b/3", "b/4");
        Assert.NotEqual(first, Attempt(null, "a/1", "b/3", "b/3", "b/4"));
        Assert.Equal(first, Attempt(folder.PathOf("job"), "a/1", "b/3", "b/3", "b/4"));
    }

    private static Graph Load(GraphSource source) =>
        Graph.Load(source, new LoadOptions { CountsMentions = true }, TestContext.Current.CancellationToken);

    /// <summary>
    /// Clusters, hubs, loops and isolated vertices; sometimes directed, and sometimes with scattered and negative ids.
    /// </summary>
    private static GraphSource OddGraph(int seed, int vertices, bool listsVertices = true)
    {
        var random = new Random(seed);
        long stride = random.Next(3) == 0 ? -1_000_000_007_000 : 1;
        int Near(int vertex) =>
            random.Next(8) switch { 0 => random.Next(vertices), 1 => random.Next(3), _ => vertex + random.Next(12) };
        return Source(
            Enumerable.Range(0, vertices * random.Next(1, 7) / 2).Select(_ => random.Next(vertices))
                .Select(from => (from * stride, Near(from) * stride)),
            directed: random.Next(2) == 0,
            Enumerable.Range(0, listsVertices ? vertices : 0).Select(vertex => vertex * stride));
    }
}
