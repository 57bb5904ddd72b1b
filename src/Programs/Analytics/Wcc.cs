namespace BspGraph.Programs;

/// <summary>
/// Weakly connected components. Each vertex passes on the least id that it has heard of, until nobody hears of a lesser one. A
/// vertex's value is then the least id in its component.
/// </summary>
[Program("wcc", "Weakly connected components, each named by its least vertex.", Undirected = true, Weights = WeightUse.Ignored)]
public sealed class Wcc : VertexProgram<long, long>
{
    private readonly Counter _components = new();

    /// <inheritdoc/>
    protected override Combiner<long> Combiner => Combiners.Min<long>();

    /// <inheritdoc/>
    protected override void Compute(Vertex vertex)
    {
        long least = vertex.Superstep == 0 ? vertex.Id : vertex.Messages[0];
        if (vertex.Superstep == 0 || least < vertex.Value)
        {
            vertex.Value = least;
            vertex.SendToNeighbors(least);
        }

        vertex.VoteToHalt();
    }

    /// <inheritdoc/>
    protected override void Coordinate(Master master)
    {
        master.RunUntilHalted();
        master.RunOnAll(vertex => _components.Add(vertex, vertex.Value == vertex.Id ? 1 : 0));
        master.Report("components", _components.Value);
    }

    /// <inheritdoc/>
    protected override void Output(Columns columns) => columns.AddVertices("component", least => least);
}
