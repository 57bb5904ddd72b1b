using System.CommandLine;
using BspGraph.Exchange;
using BspGraph.Jobs;
using BspGraph.Partitioning;

namespace BspGraph.Cli;

/// <summary>The flags that tune the engine. Only the cap can change a result.</summary>
internal sealed class JobOptions(Command command)
{
    private static readonly string[] _partitioners = [.. Partitioners.Names];
    private static readonly string[] _schemes = [.. Schemes.Names];

    private readonly Option<string> _partitioner = command.AddFlag(
        "--partitioner", "P", $"How workers share the vertices: {string.Join(", ", _partitioners)}. Default: balanced.",
        HelpLayout.Engine);

    private readonly PartitionOption _partition = new(command, HelpLayout.Engine);

    private readonly Option<string> _scheme = command.AddFlag(
        "--scheme", "S", $"How workers exchange data: {string.Join(", ", _schemes)}. Default: direct.", HelpLayout.Engine);

    private readonly Option<string> _checkpointEvery = command.AddFlag(
        "--checkpoint-every", "N", "Supersteps between checkpoints on workers; 0 for none. Default: spaced by their cost.",
        HelpLayout.Engine);

    private readonly Option<string> _maxSupersteps = command.AddFlag(
        "--max-supersteps", "N", "Stop a program after this many supersteps, and say so. Default: 1000000.", HelpLayout.Engine);

    /// <summary>A job without tasks.</summary>
    public JobSpec Bind(ParseResult parse, GraphSpec graph)
    {
        var job = new JobSpec { Graph = graph };
        return job with
        {
            Partitioner = parse.GetChoice(_partitioner, _partitioners) ?? job.Partitioner,
            Partition = _partition.Read(parse, _partitioner),
            Settings = new RunSettings
            {
                Scheme = parse.GetChoice(_scheme, _schemes) ?? job.Settings.Scheme,
                CheckpointEvery = (int?)parse.GetInteger(_checkpointEvery, 0, int.MaxValue),
                MaxSupersteps = parse.GetInteger(_maxSupersteps, min: 1) ?? job.Settings.MaxSupersteps,
            },
        };
    }
}
