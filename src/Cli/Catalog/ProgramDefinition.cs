using System.Reflection;
using BspGraph.Checkpoints;
using BspGraph.Jobs;
using BspGraph.Options;

namespace BspGraph.Cli;

/// <summary>A class with a <see cref="ProgramAttribute"/>: its options, and how to make an instance from their text.</summary>
internal sealed class ProgramDefinition(Type type, ProgramAttribute attribute, Plugin? plugin)
{
    public string Name => Attribute.Name;

    public ProgramAttribute Attribute { get; } = attribute;

    /// <summary>Null for a built-in program.</summary>
    public Plugin? Plugin { get; } = plugin;

    public ProgramCode Code => Plugin?.Content.Code ?? ProgramCode.OfRevision(Attribute.Revision);

    public IReadOnlyList<ProgramOption> Options => field ??= OptionsType is { } optionsType ? ProgramOption.Of(optionsType) : [];

    private ConstructorInfo Constructor => field ??= FindConstructor();

    private Type? OptionsType => Constructor.GetParameters() is [var parameter] ? parameter.ParameterType : null;

    /// <summary>The option with that flag name, without the dashes.</summary>
    public ProgramOption? FindOption(string name)
    {
        foreach (ProgramOption option in Options)
        {
            if (option.Name == name)
            {
                return option;
            }
        }

        return null;
    }

    public object? DefaultOf(ProgramOption option) => option.Property.GetValue(Activator.CreateInstance(OptionsType!));

    /// <exception cref="InputException">An option is unknown, missing or out of range, or the program refused it.</exception>
    /// <exception cref="ProgramException">The program's constructor threw something else.</exception>
    public VertexProgram Create(TaskSpec task)
    {
        try
        {
            return (VertexProgram)Constructor.Invoke(BindOptions(task) is { } options ? [options] : null);
        }
        catch (TargetInvocationException exception) when (exception.InnerException is { } cause)
        {
            throw cause is InputException or ArgumentException
                ? new InputException(cause.Message, cause)
                : new ProgramException($"{Name} threw {cause.GetType().Name} while it was created: {cause.Message}", cause);
        }
    }

    private object? BindOptions(TaskSpec task)
    {
        object? options = OptionsType is { } optionsType ? Activator.CreateInstance(optionsType) : null;
        foreach ((string name, string text) in task.Options)
        {
            ProgramOption option = GetOption(name);
            option.Property.SetValue(options, option.Parse(text));
        }

        foreach ((string name, VertexLabels labels) in task.Inputs)
        {
            ProgramOption option = GetOption(name);
            option.Property.SetValue(
                options, option.Type == typeof(VertexLabels) ? labels : throw new InputException($"--{name} takes no file."));
        }

        foreach (ProgramOption option in Options)
        {
            if (option.Required && !task.Options.ContainsKey(option.Name) && !task.Inputs.ContainsKey(option.Name))
            {
                throw new InputException($"{Name} needs --{option.Name}. {option.Help}");
            }
        }

        return options;
    }

    private ProgramOption GetOption(string name) =>
        FindOption(name) ?? throw new InputException($"{Name} has no option --{name}.");

    private ConstructorInfo FindConstructor()
    {
        if (!type.IsSubclassOf(typeof(VertexProgram)) || type.IsAbstract || type.ContainsGenericParameters)
        {
            throw new InputException(
                $"{type.Name} has [Program], so it must be a concrete class that derives from VertexProgram<TValue, TMessage>.");
        }

        foreach (ConstructorInfo constructor in type.GetConstructors())
        {
            if (constructor.GetParameters() is [{ ParameterType: { IsClass: true, IsAbstract: false } options }]
                && options.GetConstructor(Type.EmptyTypes) is not null)
            {
                return constructor;
            }
        }

        return type.GetConstructor(Type.EmptyTypes) ?? throw new InputException(
            $"{type.Name} needs a public constructor that takes nothing, "
            + "or one options class that has a public constructor without parameters.");
    }
}
