using BspGraph.Storage;

namespace BspGraph.Loading;

/// <summary>
/// A whole graph's rows, with targets as rising positions in <paramref name="Ids"/>. In-rows only if it is directed.
/// </summary>
internal sealed record SortedRows(IdSet Ids, Rows Out, Rows? In);
