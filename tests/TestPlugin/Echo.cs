namespace BspGraph.TestPlugin;

public enum Pace
{
    Steady,
    FlatOut,
}

public sealed record EchoOptions
{
    [Option("A required count.", Required = true, Min = 1, Max = 9)]
    public required int MaxRounds { get; init; }

    [Option("A fraction.", Min = 0, Max = 1)]
    public double Share { get; init; } = 0.25;

    [Option("A switch that is on.")]
    public bool Refine { get; init; } = true;

    [Option("A switch that is off.")]
    public bool Loud { get; init; }

    [Option("A choice.")]
    public Pace Pace { get; init; }

    [Option("Some text.")]
    public string? Title { get; init; }

    [Option("A number without a default.")]
    public long? Budget { get; init; }

    [Option("Labels to become the values.")]
    public VertexLabels? Start { get; init; }
}

[Program("echo", "Tells the options that it got.")]
public sealed class Echo(EchoOptions options) : VertexProgram<long, NoMessage>
{
    protected override void Compute(Vertex vertex) => vertex.VoteToHalt();

    protected override void Coordinate(Master master)
    {
        master.Note((options with { Start = null }).ToString());
        master.Report("unbounded", double.PositiveInfinity);
        if (options.Start is { } labels)
        {
            master.Import(labels, (_, _) => 1);
        }
    }
}
