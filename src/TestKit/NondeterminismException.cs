namespace BspGraph.TestKit;

/// <summary>Two runs of a program that should have been alike were not. The message says where, and what to suspect.</summary>
public sealed class NondeterminismException : Exception
{
    internal NondeterminismException(Difference difference, Variation variation)
        : base($"{difference.Description}\nThe second run was {variation.Description}. {variation.Suspect}", difference.Cause) =>
        (Superstep, Vertex) = (difference.Superstep, difference.Vertex);

    /// <summary>
    /// The first superstep, from 0, after which the runs differ. If only their results do, the number of supersteps.
    /// </summary>
    public long Superstep { get; }

    /// <summary>The first vertex that differs there, as the graph writes it. Null if the difference is no vertex's.</summary>
    public string? Vertex { get; }
}

internal sealed record Difference(long Superstep, string? Vertex, string Description, Exception? Cause = null);
