using System.CommandLine;
using BspGraph.Formats;
using BspGraph.Formats.Labels;

namespace BspGraph.Cli;

/// <summary>
/// The flags that say how to read one file of labels. Each starts with the prefix, as in <c>--truth-column</c>.
/// </summary>
internal sealed class LabelFlags(Command command, string prefix, string? section = null)
{
    private readonly Option<string> _column = command.AddFlag(
        $"--{prefix}-column", "NAME", "The column or vertex attribute with the labels, or VERTEX,LABEL for both.", section);

    private readonly Option<string> _layout =
        command.AddFlag($"--{prefix}-layout", "L", $"What a line holds, if that is in doubt: {LabelOptions.Layouts}.", section);

    private readonly Option<string> _missing =
        command.AddFlag($"--{prefix}-missing", "A,B", "What stands for no label, such as NA or -1.", section).Yielding();

    // Seldom needed, and a message names each when it is, so they stay out of the help.
    private readonly Option<string> _encoding =
        Hidden(command.AddFlag($"--{prefix}-encoding", "NAME", "As --encoding.", section));
    private readonly Option<string> _separator =
        Hidden(command.AddFlag($"--{prefix}-separator", "CHAR", "As --separator.", section));
    private readonly Option<string> _header = Hidden(command.AddFlag($"--{prefix}-header", "yes|no", "As --header.", section));
    private readonly Option<bool> _unlimited =
        Hidden(command.AddSwitch($"--{prefix}-unlimited-expansion", "As --unlimited-expansion.", section)).Yielding();

    /// <summary>Reads the file, which may be <c>-</c> or a pipe.</summary>
    public VertexLabels Read(ParseResult parse, string path, bool allowsBareList = false) =>
        LabelList.Number([ReadText(parse, path, allowsBareList)])[0];

    /// <summary>As <see cref="Read"/>, for labels that are to be numbered together with others.</summary>
    public LabelList ReadText(ParseResult parse, string path, bool allowsBareList = false)
    {
        var options = new LabelOptions
        {
            Column = parse.GetText(_column),
            Layout = parse.GetChoice(_layout, LabelOptions.Layouts.Split(", ")),
            Encoding = parse.GetText(_encoding),
            Separator = ReadFlags.ParseSeparator(_separator.Name, parse.GetText(_separator)),
            Header = ReadFlags.ParseYesNo(_header.Name, parse.GetText(_header)),
            FlagPrefix = prefix,
            AllowsBareList = allowsBareList,
            Missing = parse.GetText(_missing),
            UnlimitedExpansion = parse.Has(_unlimited),
            Note = Remarks.Note,
            Warn = Remarks.Warn,
            Cancellation = Interrupt.Token,
        };
        return LabelFile.ReadText(Spool.MakeSeekable(path), options, path == "-" ? "standard input" : path);
    }

    private static Option<T> Hidden<T>(Option<T> option)
    {
        option.Hidden = true;
        return option;
    }
}
