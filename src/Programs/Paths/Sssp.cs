namespace BspGraph.Programs;

/// <summary>
/// Single-source shortest paths, by Bellman and Ford's method: a vertex that learns of a shorter path offers it to its
/// neighbours. A vertex's value is the least total weight of a path from the source to it, or infinity.
/// </summary>
[Program("sssp", "The least total weight of a path from a source to each vertex.",
    WeightUse.NonNegative, Repeats = RepeatRule.Min, Revision = 1)]
public sealed class Sssp(PathOptions options) : PathProgram<double>(options, usesWeights: true)
{
    /// <inheritdoc/>
    protected override Combiner<double> Combiner => Combiners.Min<double>();

    /// <inheritdoc/>
    protected override void Compute(Vertex vertex)
    {
        double distance = vertex.Id == Source ? 0 : vertex.Messages[0];
        if (distance < vertex.Value)
        {
            if (double.IsInfinity(vertex.Value))
            {
                CountEdges(vertex);
            }

            vertex.Value = distance;
            Distance.Publish(vertex, distance);
            foreach (Edge edge in vertex.Edges)
            {
                // Most offers would be turned down, and reading a distance costs far less than a message. 0 may mean unreached.
                (double offer, double known) = (distance + edge.Weight, Distance[edge]);
                if (offer < known || known == 0)
                {
                    vertex.Send(edge, offer);
                }
            }
        }

        vertex.VoteToHalt();
    }
}
