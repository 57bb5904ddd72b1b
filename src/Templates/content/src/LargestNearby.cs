using BspGraph;

namespace MyGraphProgram;

public sealed class LargestNearbyOptions
{
    [Option("How many edges away to look.", Min = 0)]
    public int Hops { get; init; } = 1;
}

// Each vertex holds a long, the largest id that it knows of, and its messages are longs too.
[Program("largest-nearby", "Finds the largest id within a few hops of each vertex.", Undirected = true)]
public sealed class LargestNearby(LargestNearbyOptions options) : VertexProgram<long, long>
{
    // Only the largest message matters, so the others need not travel.
    protected override Combiner<long> Combiner => Combiners.Max<long>();

    protected override void Compute(Vertex vertex)
    {
        long largest = vertex.Superstep == 0 ? vertex.Id : vertex.Value;
        foreach (long id in vertex.Messages)
        {
            largest = Math.Max(largest, id);
        }

        bool isNews = vertex.Superstep == 0 || largest > vertex.Value;
        if (isNews && vertex.Superstep < options.Hops)
        {
            vertex.SendToNeighbors(largest);
        }

        vertex.Value = largest;
        vertex.VoteToHalt();
    }

    protected override void Output(Columns columns) => columns.AddVertices("largest", value => value);
}
