namespace BspGraph;

/// <summary>
/// Names a <see cref="VertexProgram"/> for the command line, and says how it wants its graph. The class has one public
/// constructor, which takes nothing or an options class (see <see cref="OptionAttribute"/>).
/// </summary>
/// <param name="name">The name after <c>bspgraph run</c>.</param>
/// <param name="summary">One line of help.</param>
[AttributeUsage(AttributeTargets.Class)]
public sealed class ProgramAttribute(string name, string summary) : Attribute
{
    /// <summary>Also sets <see cref="Weights"/>. A named argument of an enum type would add 10 ms to each start.</summary>
    public ProgramAttribute(string name, string summary, WeightUse weights)
        : this(name, summary) => Weights = weights;

    /// <summary>The name after <c>bspgraph run</c>.</summary>
    public string Name { get; } = name;

    /// <summary>One line of help.</summary>
    public string Summary { get; } = summary;

    /// <summary>Whether a directed graph is read as undirected.</summary>
    public bool Undirected { get; set; }

    /// <summary>Which weights the program can use.</summary>
    public WeightUse Weights { get; set; }

    /// <summary>What the weights of a repeated pair come to, unless the user says otherwise.</summary>
    public RepeatRule Repeats { get; set; }

    /// <summary>
    /// Whether the first result column holds communities, so that the program can join <c>bspgraph compare</c>.
    /// </summary>
    public bool FindsCommunities { get; set; }

    /// <summary>
    /// Raised with each change to a built-in program's values, channels, rounds or results, so that it resumes no checkpoint of
    /// an earlier revision. A plug-in needs none, since it is known by the hash of its files.
    /// </summary>
    public int Revision { get; set; } = 1;
}
