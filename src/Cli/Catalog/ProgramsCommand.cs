using System.CommandLine;

namespace BspGraph.Cli;

internal static class ProgramsCommand
{
    public static Command Create()
    {
        var command = new Command("programs", "List the programs and their options.");
        var plugins = new PluginOption(command);
        command.SetAction(parse => Terminal.Print(
            List(plugins.Bind(parse), withFlags: true) + "\n\n'bspgraph run PROGRAM --help' explains a program's options."));
        return command;
    }

    public static string List(ProgramCatalog programs, bool withFlags) =>
        "Programs:\n" + TextLayout.Definitions(programs.All.Select(program => (program.Name, Describe(program, withFlags))));

    private static string Describe(ProgramDefinition program, bool withFlags)
    {
        string origin = program.Plugin is { } plugin ? $" (from {plugin.FileName})" : "";
        string flags = withFlags
            ? string.Join(' ', program.Options.Select(option => option.Required ? $"--{option.Name}" : $"[--{option.Name}]"))
            : "";
        return $"{program.Attribute.Summary}{origin}\n{flags}";
    }
}
