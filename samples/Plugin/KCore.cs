using BspGraph;

namespace SamplePrograms;

public sealed class KCoreOptions
{
    [Option("The fewest neighbours that a vertex must keep.", Min = 0, Required = true)]
    public int K { get; init; }
}

/// <summary>
/// The k-core, by peeling: a vertex with fewer than k neighbours removes itself, which may leave its neighbours with too few.
/// Only the vertices of the core remain, so only they are in the result.
/// </summary>
[Program("kcore", "Keeps the largest subgraph in which every vertex has k neighbours.",
    Undirected = true, Weights = WeightUse.Ignored)]
public sealed class KCore(KCoreOptions options) : VertexProgram<int, bool>
{
    protected override void Compute(Vertex vertex)
    {
        vertex.Value = 0;
        foreach (Edge edge in vertex.Edges)
        {
            vertex.Value += edge.Neighbor == vertex.Id ? 0 : 1;
        }

        if (vertex.Value < options.K)
        {
            // Losing an edge wakes nobody, so tell the neighbours to count again.
            vertex.SendToNeighbors(true);
            vertex.RemoveVertex(vertex.Id);
        }

        vertex.VoteToHalt();
    }

    protected override void Coordinate(Master master)
    {
        master.Phase = "peeling";
        master.RunUntilHalted();
        master.Report("core_vertices", master.VertexCount);
        master.Report("core_edges", master.EdgeCount);
    }

    protected override void Output(Columns columns) => columns.Add("neighbors", count => count);
}
