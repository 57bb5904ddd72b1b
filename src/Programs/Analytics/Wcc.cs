namespace BspGraph.Programs;

/// <summary>
/// Weakly connected components. Each vertex passes on the least id that it has heard of, until nobody hears of a lesser one. A
/// vertex's value is then the least id in its component. The least vertex of all goes first: most graphs have one giant
/// component, which it usually settles with one message along each edge.
/// </summary>
[Program("wcc", "Weakly connected components, each named by its least vertex.",
    WeightUse.Ignored, Undirected = true, Revision = 1)]
public sealed class Wcc : VertexProgram<long, long>
{
    private readonly Counter _components = new();

    /// <inheritdoc/>
    protected override Combiner<long> Combiner => Combiners.Min<long>();

    /// <inheritdoc/>
    protected override void Compute(Vertex vertex) => Hold(vertex, Math.Min(vertex.Value, vertex.Messages[0]), starts: false);

    /// <inheritdoc/>
    protected override void Coordinate(Master master)
    {
        master.RunFrom(vertex => Hold(vertex, vertex.Id, starts: vertex.Id == master.LeastId));
        master.RunFrom(vertex => Hold(vertex, vertex.Value, starts: vertex.Value == vertex.Id));
        master.RunOnAll(vertex => _components.Add(vertex, vertex.Value == vertex.Id ? 1 : 0));
        master.Report("components", _components.Value);
    }

    /// <inheritdoc/>
    protected override void Output(Columns columns) => columns.AddVertices("component", least => least);

    private static void Hold(Vertex vertex, long least, bool starts)
    {
        if (starts || least < vertex.Value)
        {
            vertex.SendToNeighbors(least);
        }

        vertex.Value = least;
        vertex.VoteToHalt();
    }
}
