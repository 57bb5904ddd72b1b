using System.Text;

namespace BspGraph.Tests;

/// <summary>The engine finds and stores each of these in its own way.</summary>
public enum IdKind
{
    Dense,
    Scattered,
    Text,
}

/// <summary>
/// A weighted graph of small communities with some far edges, and two hubs. The one with the least id is joined to every vertex.
/// Every thread of every rank reads a part.
/// </summary>
internal sealed class HubGraph(int vertices, IdKind ids, bool directed = false) : GraphSource
{
    private const int CommunitySize = 16;

    /// <summary>A vertex as the user would name it.</summary>
    public string NameOf(int vertex) => ids == IdKind.Text ? $"v{vertex}" : $"{NumberOf(vertex)}";

    public override void Read(GraphLoad load)
    {
        (load.Directed, load.Weighted) = (directed, true);
        load.OnEachThread((thread, sink) =>
        {
            for (int vertex = (load.Worker * load.Threads) + thread; vertex < vertices; vertex += load.Workers * load.Threads)
            {
                int first = vertex / CommunitySize * CommunitySize;
                Add(sink, vertex, 0);
                Add(sink, vertex % 4 == 0 ? 1 : (int)(vertex * 7919L % vertices), vertex);
                for (int step = 1; step <= 3; step++)
                {
                    Add(sink, vertex, (first + ((vertex + step) % CommunitySize)) % vertices);
                }
            }
        });
    }

    private long NumberOf(int vertex) =>
        ids == IdKind.Scattered ? (long)((ulong)vertex * 0x9E3779B97F4A7C15 & long.MaxValue) : vertex;

    private void Add(EdgeSink sink, int source, int target)
    {
        double weight = 1 + ((source + target) % 7 / 10.0);
        if (ids == IdKind.Text)
        {
            sink.AddEdge(Encoding.UTF8.GetBytes(NameOf(source)), Encoding.UTF8.GetBytes(NameOf(target)), weight);
        }
        else
        {
            sink.AddEdge(NumberOf(source), NumberOf(target), weight);
        }
    }
}
