using System.CommandLine;
using BspGraph.Formats;

namespace BspGraph.Cli;

/// <summary><c>--save-partition FILE</c>.</summary>
internal sealed class SavePartitionOption(Command command, string? section = null)
{
    private readonly Option<string> _file =
        command.AddFlag("--save-partition", "FILE", "Write each vertex's worker, for --partition in later runs.", section);

    /// <summary>Null if the partition is not wanted. Call it before the work starts, so that a bad path costs no run.</summary>
    public string? Bind(ParseResult parse)
    {
        if (parse.GetText(_file) is not { } path)
        {
            return null;
        }

        ResultFile.Check(OutputPath.Claim(path));
        return ResultFile.NeedsGraph(path)
            ? throw new InputException($"{path}: a partition is a table. End the name in .tsv, .csv, .jsonl or .parquet.")
            : path;
    }
}
