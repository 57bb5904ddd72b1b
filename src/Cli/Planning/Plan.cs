using BspGraph.Partitioning;

namespace BspGraph.Cli.Planning;

/// <summary>What a plan takes as given.</summary>
/// <param name="Workers">Their number.</param>
/// <param name="Network">The dearest link.</param>
/// <param name="ValueBytes">The size of a published value.</param>
/// <param name="NsPerEdge">A worker's time to compute, for each of its vertices and each end of an edge.</param>
/// <param name="Domains">Each worker's path, or none.</param>
/// <param name="Schemes">The schemes to compare.</param>
internal sealed record Premises(
    int Workers, Network Network, int ValueBytes, double NsPerEdge, IReadOnlyList<string> Domains, IReadOnlyList<string> Schemes);

/// <summary>One partitioner's outcome, and what each scheme would cost on it.</summary>
internal sealed class Candidate
{
    private readonly GraphFacts _facts;
    private readonly int _valueBytes;

    public Candidate(string partitioner, Spread spread, GraphFacts facts, Premises premises)
    {
        (Partitioner, Spread, _facts, _valueBytes) = (partitioner, spread, facts, premises.ValueBytes);
        var tree = new DomainTree(premises.Domains, premises.Workers);
        double dearest = 1;
        for (int from = 0; from < spread.Workers; from++)
        {
            for (int to = 0; to < spread.Workers; to++)
            {
                dearest = Math.Max(dearest, tree.Cost(from, to));
                WeightedVolume += spread.Values[from, to] * (double)tree.Cost(from, to);
            }
        }

        Model = new CostModel(spread, premises.Network, premises.ValueBytes, (from, to) => tree.Cost(from, to) / dearest);
        Costs = [.. premises.Schemes.Select(Model.CostOf)];
        Cheapest = Costs.MinBy(cost => cost.OverlappedSeconds * (cost.Scheme == "direct" ? 1 : Plan.WorthChanging))!;
        ComputeSeconds = spread.Shares.Max(share => share.Vertices + share.Edges) * premises.NsPerEdge / 1e9;
        PeakBytes = Enumerable.Range(0, spread.Workers).Max(PeakBytesOf);
    }

    public string Partitioner { get; }

    public Spread Spread { get; }

    public CostModel Model { get; }

    public IReadOnlyList<SchemeCost> Costs { get; }

    /// <summary>The default scheme, unless another is clearly faster.</summary>
    public SchemeCost Cheapest { get; }

    /// <summary>The values sent in a superstep, each times the cost of its link.</summary>
    public double WeightedVolume { get; }

    /// <summary>Of the worker with the most to do.</summary>
    public double ComputeSeconds { get; }

    public double SuperstepSeconds => ComputeSeconds + Cheapest.OverlappedSeconds;

    /// <summary>Of the fullest worker, under the cheapest scheme.</summary>
    public long PeakBytes { get; }

    /// <summary>How long the partitioner took in this process.</summary>
    public double PartitionSeconds { get; init; }

    public long PeakBytesOf(int worker) =>
        MemoryModel.PeakBytes(Spread.Shares[worker], _facts, _valueBytes, Model.BufferedBytes(Cheapest.Scheme, worker));
}

/// <summary>The candidates for one graph and one number of workers.</summary>
internal sealed record Plan(GraphFacts Facts, bool IsEstimate, Premises Premises, IReadOnlyList<Candidate> Candidates)
{
    // The model cannot tell smaller differences, and they would not repay a flag or a partitioner's time.
    public const double WorthChanging = 1.05;

    /// <summary>The engine's default partitioner, if it is a candidate.</summary>
    public Candidate? Default => Candidates.FirstOrDefault(candidate => candidate.Partitioner == "balanced");

    public Candidate Recommended
    {
        get
        {
            Candidate fastest = Candidates.MinBy(candidate => candidate.SuperstepSeconds)!;
            return Default is { } usual && usual.SuperstepSeconds <= fastest.SuperstepSeconds * WorthChanging ? usual : fastest;
        }
    }

    public static Plan Of(Graph graph, IEnumerable<string> partitioners, Func<string, int[]> assign, Premises premises) =>
        new(graph.Facts, IsEstimate: false, premises, [.. partitioners.Select(name =>
        {
            var clock = System.Diagnostics.Stopwatch.StartNew();
            int[] owners = assign(name);
            double seconds = clock.Elapsed.TotalSeconds;
            var spread = Spread.Of(graph, owners, premises.Workers);
            return new Candidate(name, spread, graph.Facts, premises) { PartitionSeconds = seconds };
        })]);

    public static Plan Estimate(GraphFacts facts, Premises premises) => new(
        facts, IsEstimate: true, premises,
        [new("hash", Spread.Estimate(facts.Vertices, facts.Edges, premises.Workers), facts, premises)]);
}
