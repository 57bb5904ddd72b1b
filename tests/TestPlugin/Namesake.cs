namespace BspGraph.TestPlugin;

public sealed record NamesakeOptions
{
    [Option("A number, where the shared flag is a switch.")]
    public int Bipartite { get; init; }

    [Option("Labels, which bring a flag --start-missing.")]
    public VertexLabels? Start { get; init; }

    [Option("Some text.")]
    public string? StartMissing { get; init; }
}

[Program("namesake", "Has options that are named like shared flags.")]
public sealed class Namesake(NamesakeOptions options) : VertexProgram<long, NoMessage>
{
    protected override void Compute(Vertex vertex) => vertex.VoteToHalt();

    protected override void Coordinate(Master master) =>
        master.Note($"{options.Bipartite} {options.StartMissing} {options.Start?.Labels.Count}");
}
