using System.CommandLine;

namespace BspGraph.Cli.Reports;

/// <summary>A command line as text that a POSIX shell splits into the same words.</summary>
internal static class ShellCommand
{
    public static string Of(ParseResult parse) => Of(parse.Tokens.Select(token => token.Value));

    public static string Of(IEnumerable<string> arguments) => string.Join(' ', arguments.Select(Quote).Prepend("bspgraph"));

    private static string Quote(string word) =>
        word.Length > 0 && word.All(letter => char.IsAsciiLetterOrDigit(letter) || "-_./:=,+".Contains(letter))
            ? word
            : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";
}
