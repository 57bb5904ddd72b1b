using BspGraph.Programs.Generators;

namespace BspGraph.Programs.Tests.Generators;

internal static class Generated
{
    public static Graph Load(string description, int threads = 2) =>
        Graph.Load(
            GraphGenerator.Parse(description), new LoadOptions { Threads = threads }, TestContext.Current.CancellationToken);

    /// <summary>Each edge once, in order.</summary>
    public static List<(long Source, long Target, double Weight)> Edges(Graph graph)
    {
        var edges = new List<(long, long, double)>();
        for (int vertex = 0; vertex < graph.VertexCount; vertex++)
        {
            for (int edge = 0; edge < graph.Neighbors(vertex).Length; edge++)
            {
                int neighbor = graph.Neighbors(vertex)[edge];
                if (neighbor >= vertex)
                {
                    edges.Add((graph.IdOf(vertex), graph.IdOf(neighbor), graph.Facts.Weighted ? graph.Weights(vertex)[edge] : 1));
                }
            }
        }

        return edges;
    }

    public static List<(long Source, long Target, double Weight)> Edges(string description, int threads = 2)
    {
        using Graph graph = Load(description, threads);
        return Edges(graph);
    }
}
