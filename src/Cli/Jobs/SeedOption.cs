using System.CommandLine;

namespace BspGraph.Cli;

internal sealed class SeedOption(Command command)
{
    private readonly Option<string> _seed =
        command.AddFlag("--seed", "N", "The seed of the program's random choices. Default: 1.");

    public long Bind(ParseResult parse) => parse.GetInteger(_seed) ?? 1;
}
