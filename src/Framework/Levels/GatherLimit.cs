namespace BspGraph;

/// <summary>
/// How small a graph must be for the engine to gather it onto one worker, where a sweep runs its vertices one after another. The
/// default gathers nothing.
/// </summary>
/// <param name="Vertices">The most vertices.</param>
/// <param name="Edges">The most edges.</param>
public readonly record struct GatherLimit(long Vertices, long Edges)
{
    internal bool Admits(long vertices, long edges) => Vertices > 0 && vertices <= Vertices && edges <= Edges;
}
