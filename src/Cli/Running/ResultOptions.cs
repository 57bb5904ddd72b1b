using System.CommandLine;
using BspGraph.Formats;

namespace BspGraph.Cli;

/// <summary>The flags that say where a run's result and summary go.</summary>
internal sealed class ResultOptions
{
    private readonly Option<string> _output;
    private readonly SummaryOption _summary;

    public ResultOptions(Command command)
    {
        _output = command.AddFlag(
            "--output",
            "FILE",
            "Write one row per vertex: tab-separated, or .csv, .jsonl, .parquet, .graphml or .gexf by extension; "
            + "- is standard output.");
        _output.Aliases.Add("-o");
        _summary = new SummaryOption(command);
    }

    public ResultTargets Bind(ParseResult parse)
    {
        string? path = parse.GetText(_output);
        if (path is not null)
        {
            ResultFile.Check(OutputPath.Claim(path));
        }

        return new ResultTargets(path, _summary.Bind(parse));
    }
}

internal sealed record ResultTargets(string? ResultPath, SummaryFile? Summary)
{
    public string? PartitionPath { get; init; }

    /// <summary>Whether the result's format holds the edges too.</summary>
    public bool NeedsGraph => ResultPath is not null && ResultFile.NeedsGraph(ResultPath);
}
