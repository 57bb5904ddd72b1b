namespace BspGraph.Worker.Inputs;

/// <summary>
/// The memory that a job needs on all its workers together. It errs low: a job that could have run must not be refused.
/// </summary>
internal static class MemoryEstimate
{
    private const int BytesPerEdge = 16;
    private const int BytesPerVertex = 24;

    /// <summary>0 if the source cannot tell its size without being read.</summary>
    public static long Of(GraphSource source) => source.EstimateSize() is var (vertices, edges)
        ? (long)Math.Min(long.MaxValue / 2, ((double)edges * BytesPerEdge) + ((double)vertices * BytesPerVertex))
        : 0;
}
