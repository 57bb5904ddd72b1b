using System.CommandLine;

namespace BspGraph.Cli;

/// <summary><c>--partition FILE</c>, and the flags that say how to read it.</summary>
internal sealed class PartitionOption(Command command, string? section = null)
{
    private readonly Option<string> _file = command.AddFlag(
        "--partition", "FILE", "Give each vertex's worker: rows as --save-partition writes them, or METIS's output.", section);

    private readonly LabelFlags _layout = new(command, "partition", section);

    /// <summary>Null if none is given. It cannot go with <paramref name="partitioner"/>.</summary>
    public VertexLabels? Read(ParseResult parse, Option partitioner) =>
        parse.GetText(_file) is not { } path ? null
        : parse.Has(partitioner) ? throw new InputException("--partition takes the place of --partitioner. Give one of them.")
        : _layout.Read(parse, path, allowsBareList: true);
}
