using System.CommandLine;
using System.CommandLine.Parsing;

namespace BspGraph.Cli;

/// <summary>Picks the one message that best explains a faulty command line.</summary>
internal static class UsageErrors
{
    public static void ThrowIfAny(ParseResult parse)
    {
        if ((UnknownCommand(parse) ?? UnknownOption(parse) ?? FirstError(parse)) is { } message)
        {
            throw new InputException($"{message} See '{HelpPage.PathOf(parse.CommandResult)} --help'.");
        }
    }

    private static string? UnknownCommand(ParseResult parse) =>
        parse.CommandResult.Command is { Subcommands.Count: > 0 } command && parse.UnmatchedTokens is [[not '-', ..] word, ..]
            ? $"There is no command '{word}'.{Spelling.Suggest(word, command.Subcommands.Select(subcommand => subcommand.Name))}"
            : null;

    // The parser takes a mistyped flag for an argument, and then blames the words after it.
    private static string? UnknownOption(ParseResult parse)
    {
        Command command = parse.CommandResult.Command;
        for (int i = 0; i < parse.Tokens.Count && parse.Tokens[i].Type != TokenType.DoubleDash; i++)
        {
            Token token = parse.Tokens[i];
            bool isValue = i > 0 && parse.Tokens[i - 1].Type == TokenType.Option;
            if (token.Type == TokenType.Argument && token.Value is ['-', var second, ..]
                && (second == '-' || (!isValue && char.IsLetter(second))))
            {
                string name = token.Value.Split('=')[0];
                return $"There is no option {name}.{Spelling.Suggest(name, command.Options.Select(option => option.Name))}";
            }
        }

        return null;
    }

    private static string? FirstError(ParseResult parse)
    {
        if (parse.Errors.Count == 0)
        {
            return null;
        }

        Command command = parse.CommandResult.Command;
        if (command.Subcommands.Count > 0 && command.Action is null)
        {
            return $"Name a command: {string.Join(", ", command.Subcommands.Select(subcommand => subcommand.Name))}.";
        }

        return parse.Errors[0].SymbolResult switch
        {
            ArgumentResult { Tokens.Count: 0, Parent: CommandResult } missing =>
                $"{HelpPage.NameOf(missing.Argument)} is missing.",
            OptionResult { IdentifierTokenCount: > 1 } repeated => $"{repeated.Option.Name} is given more than once.",
            OptionResult { IdentifierTokenCount: 1, Tokens.Count: 0 } empty => $"{empty.Option.Name} needs a value.",
            _ when parse.UnmatchedTokens is [var word, ..] => $"'{word}' is one argument too many.",
            _ => parse.Errors[0].Message,
        };
    }
}
