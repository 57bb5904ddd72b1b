using BspGraph.Memory;
using BspGraph.Storage;

namespace BspGraph.Loading;

/// <summary>Takes a vertex's row: the ids of its targets, ascending, and their weights if the graph has any.</summary>
internal delegate void RowAction(long id, ReadOnlySpan<long> targets, ReadOnlySpan<double> weights);

/// <summary>One rank's share of a graph whose rows are in order already, so that it can be placed without sorting.</summary>
internal abstract class RowSource
{
    /// <summary>The ranges of all ranks together span every id, the targets' too.</summary>
    public IdRange Range { get; } = new();

    /// <summary>How many blocks the rows come in.</summary>
    public abstract int Blocks { get; }

    /// <summary>The ids of the rows.</summary>
    public abstract IdSet CollectIds();

    /// <summary>Gives a block's rows. Threads read different blocks at once.</summary>
    public abstract void Read(int thread, int block, bool incoming, RowAction take);
}

/// <summary>What a file gives in place of edges to one of several workers.</summary>
/// <param name="Rows">The rows, which are read once the ranks know where each goes.</param>
/// <param name="Ids">Their ids, ascending.</param>
/// <param name="Mentions">For each, how many ends of edges it is.</param>
/// <param name="Damaged">The error for rows that name a vertex which has none.</param>
internal sealed record StoredRows(RowSource Rows, NativeArray<long> Ids, NativeArray<int> Mentions, Func<InputException> Damaged);
