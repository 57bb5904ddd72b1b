using BspGraph.Exchange;
using BspGraph.Jobs;
using BspGraph.Loading;
using BspGraph.Partitioning;
using BspGraph.Partitioning.Multilevel;
using BspGraph.Threading;

namespace BspGraph.Framework.Tests.Partitioning;

/// <summary>Gets partitions in the ways that the product does, and scores them with plain serial code.</summary>
internal static class Partitioned
{
    /// <summary>2 zones, 2 racks in each and 2 workers in each rack.</summary>
    public static string[] TwoZones { get; } =
        [.. Enumerable.Range(0, 8).Select(worker => $"z{worker / 4}/r{worker / 2 % 2}/n{worker}")];

    public static int TwoZonesCost(int first, int second) => first / 4 != second / 4 ? 100 : first / 2 != second / 2 ? 10 : 1;

    public static GraphSource Source(
        IEnumerable<(long From, long To)> edges, bool directed = false, IEnumerable<long>? vertices = null)
    {
        ((long From, long To)[] fixedEdges, long[] fixedVertices) = ([.. edges], [.. vertices ?? []]);
        return new DelegateSource(directed, weighted: false, sink =>
        {
            Array.ForEach(fixedEdges, edge => sink.AddEdge(edge.From, edge.To));
            Array.ForEach(fixedVertices, sink.AddVertex);
        });
    }

    public static int[] Predict(Graph graph, string partitioner, int parts, string[]? domains = null, int threads = 1)
    {
        using var team = new ThreadTeam(threads);
        using var alone = Peers.Alone(team, TestContext.Current.CancellationToken);
        return Partitioners.Assign(graph.Loaded, partitioner, parts, domains ?? [], alone);
    }

    /// <summary>The worker of each vertex in a job, and the job's notes.</summary>
    public static (int[] Parts, IReadOnlyList<string> Notes) InJob(
        GraphSource source, int ranks, string partitioner = "balanced", VertexLabels? given = null,
        Func<RankSetup, RankSetup>? adjust = null)
    {
        var host = new Host(source);
        var job = new JobSpec { Graph = new GraphSpec(""), Partitioner = partitioner, Partition = given, ExportPartition = true };
        new InProcessRunner(host, ranks, threads: 1) { Configure = (_, setup) => adjust?.Invoke(setup) ?? setup }
            .Run(job, host, TestContext.Current.CancellationToken);
        return (host.Parts, host.Notes);
    }

    /// <summary>With no level small enough to move to one rank, as on a very large graph.</summary>
    public static int[] WithoutGathering(GraphSource source, DomainTree tree, int ranks, int threads)
    {
        using var abort = CancellationTokenSource.CreateLinkedTokenSource(TestContext.Current.CancellationToken);
        int[] Compute(ITransport transport)
        {
            using var team = new ThreadTeam(threads);
            using var peers = new Peers(transport, "direct", team, abort.Token);
            try
            {
                using LoadedGraph graph = GraphLoader.Load(source, new LoadOptions(), "balanced", peers);
                return MultilevelPartitioner.Assign(graph.Partition, tree, new Crew(peers), gatheredSize: 0);
            }
            catch
            {
                abort.Cancel();
                throw;
            }
        }

        Task<int[]>[] running = [.. MemoryTransport.Connect(ranks, abort.Token).Select(transport =>
            Task.Factory.StartNew(
                () => Compute(transport), abort.Token, TaskCreationOptions.LongRunning, TaskScheduler.Default))];
        Task.WaitAll(running);
        return [.. running.SelectMany(rank => rank.Result)];
    }

    /// <summary>For each vertex, the cost of every other part that it has an arc from.</summary>
    public static long Volume(Graph graph, int[] parts, Func<int, int, int>? cost = null) =>
        Enumerable.Range(0, graph.VertexCount).Sum(vertex => graph.InNeighbors(vertex).ToArray()
            .Select(neighbor => parts[neighbor])
            .Distinct()
            .Sum(part => part == parts[vertex] ? 0L : cost?.Invoke(part, parts[vertex]) ?? 1));

    public static long[] Loads(Graph graph, int[] parts, int partCount)
    {
        long[] loads = new long[partCount];
        for (int vertex = 0; vertex < graph.VertexCount; vertex++)
        {
            int more = graph.Facts.Directed ? graph.InNeighbors(vertex).Length : graph.Neighbors(vertex).Count(vertex);
            loads[parts[vertex]] += graph.Neighbors(vertex).Length + more;
        }

        return loads;
    }

    public static void AssertBalanced(Graph graph, int[] parts, int partCount)
    {
        long[] loads = Loads(graph, parts, partCount);
        Assert.All(loads, load => Assert.InRange(load, 0.95 * loads.Average(), 1.05 * loads.Average()));
    }

    private sealed class Host(GraphSource source) : IJobCatalog, IJobListener
    {
        public int[] Parts { get; private set; } = [];

        public IReadOnlyList<string> Notes { get; private set; } = [];

        public GraphSource OpenGraph(GraphSpec graph) => source;

        public VertexProgram CreateProgram(TaskSpec task) => throw new NotSupportedException();

        public void Loaded(GraphFacts facts, double seconds) => Notes = facts.Notes;

        public void PartitionExported(IEnumerable<Table> rows) =>
            Parts = [.. rows.SelectMany(table => (long[])table.Columns[1].Values).Select(part => (int)part)];

        public void Warn(string message) => Assert.Fail(message);

        public void TaskFinished(int task, TaskReport report, IEnumerable<Table> rows) => throw new NotSupportedException();
    }
}
