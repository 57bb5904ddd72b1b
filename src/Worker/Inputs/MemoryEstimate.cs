namespace BspGraph.Worker.Inputs;

/// <summary>
/// The memory that a job needs on all its workers together. It errs low: a job that could have run must not be refused.
/// </summary>
internal static class MemoryEstimate
{
    // About four fifths of the peak of wcc, which keeps the least state, on an unweighted graph in one process.
    private const int BytesPerEdge = 12;
    private const int BytesPerVertex = 24;

    /// <summary>0 if the source cannot tell its size without being read.</summary>
    public static long Of(GraphSource source) => source.EstimateSize() is var (vertices, edges)
        ? (long)Math.Min(long.MaxValue / 2, ((double)edges * BytesPerEdge) + ((double)vertices * BytesPerVertex))
        : 0;
}
