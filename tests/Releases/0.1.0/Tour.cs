using BspGraph;

namespace Release;

public enum Pace
{
    Slow,
    FlatOut,
}

public readonly record struct Stop(long Hash, long Group, double Share);

public sealed class TourOptions
{
    [Option("The vertex that all others ask.", Required = true)]
    public string Hub { get; set; } = "";

    [Option("Supersteps of talk.", Min = 6, Max = 100)]
    public int Rounds { get; set; } = 8;

    [Option("Salts the draws.")]
    public Pace Pace { get; set; }

    [Option("Starting hashes.")]
    public VertexLabels? Start { get; set; }
}

/// <summary>Mixes all that the public API offers into its result, so that whatever is lost or misread changes that.</summary>
[Program("tour", "Uses most of the public API.", WeightUse.NonNegative, Undirected = true, Repeats = RepeatRule.Max)]
public sealed class Tour(TourOptions options) : VertexProgram<Stop, long>
{
    private const long Newcomer = 1000;

    private readonly TourOptions _options = ProgramOptions.Validate(options);
    private readonly Published<long> _published = new();
    private readonly Labels _labels = new();
    private readonly KeyedSum _totals = new();
    private readonly VertexLists<long> _lists = new(published: true);
    private readonly ListMessages<long> _letters = new();
    private readonly Counter _counter = new();
    private readonly ExactSum _sum = new();
    private readonly Aggregator<long> _greatest = new(long.MinValue, Math.Max);
    private readonly Collector<long> _collector = new() { Limit = 3 };
    private long _hub;
    private long _carried;

    protected override Combiner<long> Combiner => Combiners.Sum<long>();

    protected override GatherLimit GatherLimit => new(8, 1000);

    protected override void Coordinate(Master master)
    {
        _hub = master.Find(_options.Hub);
        if (_options.Start is { } start)
        {
            master.Report("strangers", master.Import(start, (stop, label) => stop with { Hash = label }));
        }

        master.Phase = "talk";
        for (int round = 0; round < _options.Rounds; round++)
        {
            master.RunSuperstep();
            _carried += (_counter.Value + _greatest.Value + Total(_collector.Value) + (long)_sum.Value) % 1000;
        }

        master.RunUntilHalted(vertex => vertex.VoteToHalt());
        master.Report("squares", master.SumOfSquares(_totals));
        master.Phase = "group";
        master.RunOnAll(vertex => _labels.Publish(vertex, vertex.Value.Hash % 6));
        master.Contract(_labels, (left, right) => new Stop(left.Hash ^ right.Hash, 0, 0));
        for (int sweep = 0; sweep < 3; sweep++)
        {
            master.WakeAll();
            master.RunSweep(Join, classes: 2);
        }

        master.Report("groups", master.VertexCount + master.EdgeCount + master.Level + (master.IsGathered ? 100 : 0));
        master.Expand((own, above) => own with { Hash = own.Hash + above.Hash, Group = above.Group });
        master.RunFrom(vertex =>
        {
            _published.Publish(vertex, vertex.Degree == 0 ? master.LeastId : vertex.Edges[0].Neighbor);
            vertex.Retire();
        });
        master.Note($"The tour took {master.Supersteps} supersteps.");
        master.Converged = master.Halted && !master.Directed;
    }

    protected override void Compute(Vertex vertex)
    {
        long heard = Total(vertex.Messages) + Total(_published.Gather(vertex)) + _published.Sum(vertex) + _published.Of(vertex)
            + Total(_lists.Of(vertex)) + _totals[_labels.Of(vertex)] + (long)_labels.CutWeight(vertex) + _carried;
        foreach (Edge edge in vertex.Edges)
        {
            heard += _published[edge] + Total(_lists[edge]) + _labels[edge].Id + (long)(edge.Weight * 8);
            vertex.Send(edge, vertex.Id);
        }

        ListMessages<long>.Inbox letters = _letters.Read(vertex);
        for (int letter = 0; letter < letters.Count; letter++)
        {
            heard += Total(letters[letter]) * letters.SenderOf(letter);
        }

        if (vertex.Superstep > 0 && vertex.Id != Newcomer && vertex.TryGetResponse(_hub, out Stop response))
        {
            heard += response.Hash;
        }

        long hash = (long)(vertex.Random(vertex.Value.Hash + heard + (long)_options.Pace) >> 44);
        vertex.Value = new Stop(hash, 0, vertex.RandomFraction() + vertex.WeightedDegree + vertex.LoopWeight);
        vertex.SendToNeighbors(hash);
        vertex.Send(hash % 10, vertex.InEdges.Count + vertex.VertexCount);
        vertex.Request(_hub);
        _published.Publish(vertex, hash % 5);
        _lists.Set(vertex, [hash, vertex.Id]);
        _letters.Send(vertex, hash % 20, [hash, 1]);
        _totals.Add(vertex, _labels.Of(vertex), hash % 5);
        _labels.Publish(vertex, hash % 30);
        _counter.Add(vertex, hash);
        _sum.Add(vertex, vertex.Value.Share);
        _greatest.Add(vertex, hash);
        _collector.Add(vertex, hash);
        if (vertex.Superstep == 2 && vertex.Id == _hub)
        {
            vertex.RemoveVertex(vertex.VertexCount - 1);
            vertex.RemoveEdge(_hub, vertex.Edges[0].Neighbor);
            vertex.AddVertex(Newcomer, new Stop(7, 0, 0));
            vertex.AddEdge(_hub, Newcomer);
        }

        vertex.VoteToHalt();
    }

    protected override void Output(Columns columns)
    {
        columns.AddCommunities("group", stop => stop.Group);
        columns.Add("hash", stop => stop.Hash);
        columns.Add("share", stop => stop.Share);
        columns.AddVertices("first", _published);
    }

    private static long Total(ReadOnlySpan<long> items) => items.ToArray().Sum();

    private void Join(Vertex vertex)
    {
        Tally tally = _labels.Tally(vertex);
        long hash = vertex.Value.Hash + (long)tally.Own.Weight + _totals[tally.Own.Label];
        foreach ((Label label, double weight) in tally)
        {
            hash += (label.Id + _totals[label]) * (long)weight;
        }

        vertex.Value = new Stop(hash % 100_003, hash % 3, 0);
        _totals.Add(vertex, _labels.NamedAfter(vertex), hash % 7);
        _labels.Publish(vertex, hash % 3);
        vertex.VoteToHalt();
    }
}
