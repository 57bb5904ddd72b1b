namespace BspGraph.Framework.Tests;

/// <summary>A program with one channel of each kind, whose master step a test writes in place.</summary>
internal sealed class Script(Action<Script, VertexProgram<long, long>.Master> coordinate, Combiner<long>? combiner = null)
    : VertexProgram<long, long>
{
    public Published<long> Published { get; } = new();

    public Labels Labels { get; } = new();

    public KeyedSum Keyed { get; } = new();

    public VertexLists<long> Lists { get; } = new(published: true);

    public ListMessages<long> Letters { get; } = new();

    public Counter Counter { get; } = new();

    public ExactSum Sum { get; } = new();

    public Aggregator<long> Greatest { get; } = new(long.MinValue, Math.Max);

    public Collector<long> Collector { get; } = new();

    public GatherLimit Limit { get; init; }

    protected override Combiner<long>? Combiner => combiner;

    protected override GatherLimit GatherLimit => Limit;

    public static long Total(ReadOnlySpan<long> items) => items.ToArray().Aggregate(0L, (sum, item) => sum + item);

    protected override void Compute(Vertex vertex) => vertex.VoteToHalt();

    protected override void Coordinate(Master master) => coordinate(this, master);
}
