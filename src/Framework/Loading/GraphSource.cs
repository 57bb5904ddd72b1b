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

    /// <summary>
    /// A quick guess at the graph's size, or null. A cluster uses it to refuse a job that cannot fit in memory.
    /// </summary>
    public virtual (long Vertices, long Edges)? EstimateSize() => null;
}
