using System.CommandLine;
using BspGraph.Formats.Labels;
using BspGraph.Jobs;
using BspGraph.Options;

namespace BspGraph.Cli;

/// <summary>The flags that come from a program's options class.</summary>
internal sealed class ProgramFlags
{
    private readonly ProgramDefinition _program;
    private readonly List<Action<ParseResult, Dictionary<string, string>, Dictionary<string, LabelList>>> _readers = [];

    public ProgramFlags(Command command, ProgramDefinition program)
    {
        _program = program;
        string section = $"Options of {program.Name}";
        foreach (ProgramOption option in program.Options)
        {
            string name = "--" + option.Name;
            if (name == "--help" || command.HasFirmFlag(name))
            {
                throw new InputException(
                    $"The option {option.Property.Name} of {program.Name} would be {name}, which is taken. Rename the property.");
            }

            if (option.Type == typeof(bool))
            {
                AddSwitch(command, option, section);
            }
            else
            {
                AddValue(command, option, section);
            }
        }

        command.RemoveShadowedFlags();
    }

    /// <summary>A task with the options that the user gave. <see cref="ProgramDefinition.Create"/> checks them.</summary>
    public TaskSpec Bind(ParseResult parse)
    {
        Dictionary<string, string> options = [];
        Dictionary<string, LabelList> files = [];
        _readers.ForEach(read => read(parse, options, files));
        Dictionary<string, VertexLabels> inputs = files.Count == 0 ? [] : NumberTogether(files);
        return new TaskSpec(_program.Name) { Options = options, Inputs = inputs };
    }

    private static Dictionary<string, VertexLabels> NumberTogether(Dictionary<string, LabelList> files) =>
        files.Keys.Zip(LabelList.Number([.. files.Values])).ToDictionary();

    private static string ValueName(ProgramOption option) =>
        option.Type.IsEnum ? string.Join('|', option.Choices)
        : option.Type == typeof(VertexLabels) ? "FILE"
        : option.Type == typeof(double) ? "X"
        : option.IsNumber ? "N"
        : "TEXT";

    /// <summary>Both <c>--name</c> and <c>--no-name</c> work. The help shows the one that changes the default.</summary>
    private void AddSwitch(Command command, ProgramOption option, string section)
    {
        object? initial = _program.DefaultOf(option);
        Option<bool> on = command.AddSwitch("--" + option.Name, option.Help, section);
        Option<bool> off = command.AddSwitch("--no-" + option.Name, $"Turn off: {option.Help}", section);
        (on.Hidden, off.Hidden) = (initial is true, initial is false);
        _readers.Add((parse, options, _) =>
        {
            if (parse.Has(on) && parse.Has(off))
            {
                throw new InputException($"{on.Name} and {off.Name} contradict each other. Give one of them.");
            }

            if (parse.Has(on) || parse.Has(off))
            {
                options[option.Name] = parse.Has(on) ? "true" : "false";
            }
        });
    }

    private void AddValue(Command command, ProgramOption option, string section)
    {
        Option<string> flag = command.AddFlag("--" + option.Name, ValueName(option), option.Help, section);
        flag.DescribeOnDemand(() => Describe(option));
        LabelFlags? labels = option.Type == typeof(VertexLabels) ? new LabelFlags(command, option.Name, section) : null;
        _readers.Add((parse, options, inputs) =>
        {
            if (parse.GetText(flag) is not { } text)
            {
                return;
            }

            if (labels is null)
            {
                options[option.Name] = text;
            }
            else
            {
                inputs[option.Name] = labels.ReadText(parse, text);
            }
        });
    }

    private string Describe(ProgramOption option)
    {
        string range = option.Range is [var first, .. var rest] ? $" {char.ToUpperInvariant(first)}{rest}." : "";
        string initial = option.Required ? " Required."
            : _program.DefaultOf(option) is { } value and not "" ? $" Default: {ProgramOption.Format(value)}."
            : "";
        return option.Help + range + initial;
    }
}
