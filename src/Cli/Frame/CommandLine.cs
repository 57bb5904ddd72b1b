using System.CommandLine;
using System.CommandLine.Help;

namespace BspGraph.Cli;

/// <summary>From the arguments to an exit code.</summary>
internal static class CommandLine
{
    public static int Run(string[] arguments)
    {
        try
        {
            return Invoke(arguments is [] ? ["--help"] : arguments is ["help", .. var rest] ? [.. rest, "--help"] : arguments);
        }
        catch (Exception exception)
        {
            return Failure.Report(exception);
        }
        finally
        {
            ScratchFiles.DeleteAll();
        }
    }

    private static int Invoke(string[] arguments)
    {
        var help = new HelpOption("--help", "-h", "-?") { Action = new HelpPage(), Description = "Show this help." };
        var root = new Command("bspgraph", "Runs vertex programs on large graphs: on all cores, local workers or a cluster.");
        root.Options.Add(help);
        if (Array.Find(Commands.All, entry => entry.Name == arguments[0]) is { } named)
        {
            root.Subcommands.Add(named.Create(arguments));
        }
        else
        {
            AddAllCommands(root);
        }

        // No response files and no bundling: a vertex may be called @alice or -ab.
        ParseResult parse = root.Parse(arguments, new() { ResponseFileTokenReplacer = null, EnablePosixBundling = false });
        if (parse.Action is not HelpPage)
        {
            UsageErrors.ThrowIfAny(parse);
        }

        return parse.Invoke(new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
    }

    private static void AddAllCommands(Command root)
    {
        root.Options.Add(new VersionOption { Description = "Show the version." });
        foreach (CommandEntry entry in Commands.All)
        {
            root.Subcommands.Add(entry.Create([entry.Name]));
        }

        root.AddHelpFooter(() => """
            Examples:
              bspgraph run louvain rgg:n=65536
              bspgraph run louvain graph.txt.gz -o communities.tsv --workers 3
              bspgraph run louvain --help

            Exit codes: 0 done, 1 the job failed, 2 bad input or usage, 130 interrupted.
            """);
    }
}
