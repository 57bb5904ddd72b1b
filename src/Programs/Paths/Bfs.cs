namespace BspGraph.Programs;

/// <summary>Breadth-first search. A vertex's value is the least number of edges from the source to it, or infinity.</summary>
[Program("bfs", "The least number of edges from a source to each vertex.", WeightUse.Ignored, Revision = 1)]
public sealed class Bfs(PathOptions options) : PathProgram<NoMessage>(options, usesWeights: false)
{
    /// <inheritdoc/>
    protected override void Compute(Vertex vertex)
    {
        // Being woken says it all: the source runs in superstep 1, and the search advances one edge per superstep.
        vertex.Value = vertex.Superstep - 1;
        CountEdges(vertex);
        vertex.SendToNeighbors(default);
        vertex.Retire();
    }
}
