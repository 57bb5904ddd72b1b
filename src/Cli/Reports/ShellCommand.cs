using System.CommandLine;

namespace BspGraph.Cli.Reports;

/// <summary>A command line as text that a POSIX shell splits into the same words.</summary>
internal static class ShellCommand
{
    public static string Of(ParseResult parse) =>
        string.Join(' ', parse.Tokens.Select(token => Quote(token.Value)).Prepend("bspgraph"));

    private static string Quote(string word) =>
        word.Length > 0 && word.All(letter => char.IsAsciiLetterOrDigit(letter) || "-_./:=,+".Contains(letter))
            ? word
            : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";
}
