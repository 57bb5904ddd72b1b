namespace BspGraph;

/// <summary>How one run of a program went.</summary>
public sealed record RunReport
{
    /// <summary>The number of supersteps.</summary>
    public long Supersteps { get; init; }

    /// <summary>False if a cap ended the run before the program was done.</summary>
    public bool Converged { get; init; }

    /// <summary>Messages sent, before any combining, and published values that changed.</summary>
    public long Messages { get; init; }

    /// <summary>From the loaded graph to the final values.</summary>
    public double ComputeSeconds { get; init; }

    /// <summary>The last value of each figure that the program reported, such as <c>modularity</c>.</summary>
    public IReadOnlyDictionary<string, double> Figures { get; init; } = new Dictionary<string, double>();

    /// <summary>What the program or the engine wants the user to know.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];
}
