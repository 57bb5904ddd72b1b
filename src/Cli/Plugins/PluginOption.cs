using System.CommandLine;
using System.CommandLine.Parsing;

namespace BspGraph.Cli;

internal sealed class PluginOption(Command command)
{
    private const string Flag = "--plugin";

    private readonly Option<string[]> _plugins = command.AddFlag(
        new Option<string[]>(Flag) { HelpName = "DLL", Description = "Load the programs of an assembly. May be repeated." });

    /// <summary>The catalog for a command line that cannot be parsed yet, because a plug-in defines some of its flags.</summary>
    public static ProgramCatalog Prescan(string[] arguments)
    {
        List<string> paths = [];
        for (int i = 0; i < arguments.Length && arguments[i] != "--"; i++)
        {
            if (arguments[i] == Flag)
            {
                paths.Add(++i < arguments.Length ? arguments[i] : throw new InputException($"{Flag} needs a value."));
            }
            else if (arguments[i].StartsWith(Flag + "=", StringComparison.Ordinal)
                || arguments[i].StartsWith(Flag + ":", StringComparison.Ordinal))
            {
                paths.Add(arguments[i][(Flag.Length + 1)..]);
            }
        }

        return Load(paths);
    }

    public ProgramCatalog Bind(ParseResult parse)
    {
        List<string> paths = [];
        foreach (Token token in parse.GetResult(_plugins)?.Tokens ?? [])
        {
            paths.Add(token.Value);
        }

        return Load(paths);
    }

    private static ProgramCatalog Load(List<string> paths)
    {
        List<Plugin> plugins = [];
        foreach (string path in paths)
        {
            Plugin plugin = Plugin.Load(path);
            if (!plugins.Contains(plugin))
            {
                plugins.Add(plugin);
            }
        }

        return new ProgramCatalog(plugins);
    }
}
