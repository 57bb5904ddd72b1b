namespace BspGraph.Cli.Planning;

/// <summary>A worker's peak memory for a program like PageRank, added up from the engine's arrays.</summary>
internal static class MemoryModel
{
    // The runtime and gRPC: the peak of a worker with a graph of a few vertices.
    private const long ProcessBytes = 80 << 20;

    public static long PeakBytes(Share share, GraphFacts facts, int valueBytes, long bufferedBytes)
    {
        int weightBytes = facts.Weighted ? sizeof(double) : 0;
        long rows = (share.Edges * (sizeof(int) + weightBytes)) + (share.Vertices * sizeof(long) * (facts.Directed ? 2 : 1));

        // For every vertex and mirror its id, and the way from the id back to its slot.
        long slots = (share.Vertices + share.Mirrors) * 2 * sizeof(int);

        // The edges as they were read: an edge within the worker once, and a cut one at both ends. Then each arc's row.
        long edgeList = ((share.Edges + share.CutEdges) / 2 * ((2 * sizeof(int)) + weightBytes)) + (share.Edges * sizeof(ushort));

        // For a mirror its slot at its owner, its link from there, and the list of the vertices that hear from it.
        long mirrors = (share.Mirrors * (sizeof(int) + (2 * sizeof(long)))) + (share.CutEdges * sizeof(int));

        // Published values, and for a vertex of its own the value, the pending change and the result's cell.
        long program =
            ((share.Vertices + share.Mirrors) * valueBytes) + (share.Vertices * ((2L * valueBytes) + (2 * sizeof(long))));

        return ProcessBytes + rows + slots + mirrors + Math.Max(edgeList, program + bufferedBytes);
    }
}
