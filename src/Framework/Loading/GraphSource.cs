namespace BspGraph;

/// <summary>Where edges come from: a file, a generator, or your own code.</summary>
public abstract class GraphSource
{
    /// <summary>
    /// Runs once on every worker. Together the workers give each edge once, in any order and split in any way; an undirected edge
    /// is given in one direction only.
    /// </summary>
    /// <exception cref="InputException">The input is at fault.</exception>
    public abstract void Read(GraphLoad load);
}
