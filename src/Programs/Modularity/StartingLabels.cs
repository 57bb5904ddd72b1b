namespace BspGraph.Programs;

/// <summary>Starting communities for programs whose value is a label.</summary>
internal static class StartingLabels
{
    /// <summary>
    /// Sets the values of the vertices that are listed. Their labels lie far below any id that the others start with.
    /// </summary>
    public static void Import(VertexProgram<long, NoMessage>.Master master, VertexLabels start)
    {
        long[] groups = [.. start.Labels.Distinct().Order()];
        long unknown = master.Import(start, (_, label) => (long.MinValue / 2) + Array.BinarySearch(groups, label));
        if (unknown > 0)
        {
            master.Note($"{unknown} of the {start.Vertices.Count} starting labels name no vertex of the graph.");
        }
    }
}
