using System.CommandLine;

namespace BspGraph.Cli;

/// <summary>The flags that the file readers take.</summary>
internal sealed class ReadingFlags(Command command)
{
    private readonly Option<string> _format =
        command.AddFlag("--format", "F", "The file's format. Default: told from its content and name.", HelpLayout.Reading);

    private readonly Option<string> _vertices =
        command.AddFlag("--vertices", "FILE", "A list of vertices, to keep those that have no edges.", HelpLayout.Reading);

    /// <summary>Adds what the user gave to a graph's options and files, by flag name without the dashes.</summary>
    public void Bind(ParseResult parse, Dictionary<string, string> options, Dictionary<string, string> files)
    {
        if (parse.GetText(_format) is { } format)
        {
            options["format"] = format;
        }

        if (parse.GetText(_vertices) is { } vertices)
        {
            files["vertices"] = Spool.MakeSeekable(vertices);
        }
    }
}
