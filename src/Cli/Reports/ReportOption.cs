using System.CommandLine;

namespace BspGraph.Cli.Reports;

internal sealed class ReportOption(Command command, string help)
{
    private readonly Option<string> _report = command.AddFlag("--report", "FILE.html", help);

    public static void Announce(string path)
    {
        if (path != "-")
        {
            Terminal.Say($"The report is in {path}.");
        }
    }

    /// <summary>Null if no report is wanted. Call it before the work starts, so that a bad path costs no run.</summary>
    public string? Bind(ParseResult parse) => parse.GetText(_report) is { } path ? OutputPath.Claim(path) : null;
}
