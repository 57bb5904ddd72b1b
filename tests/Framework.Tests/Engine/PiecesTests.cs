using BspGraph.Engine;

namespace BspGraph.Framework.Tests;

public sealed class PiecesTests
{
    private const int ChunkShift = 10;
    private const int Chunks = 8;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ChunkWithManyArcs_IsCutByThem(bool directed)
    {
        // The first chunk's vertices have 64 arcs each, to vertices of the second. The rest is a path.
        IEnumerable<(long, long)> dense = Enumerable.Range(0, 64 << ChunkShift)
            .Select(arc => (arc / 64L, (1L << ChunkShift) + (((arc / 64) + (arc % 64)) % (1 << ChunkShift))));
        IEnumerable<(long, long)> path = Enumerable.Range(0, (Chunks << ChunkShift) - 1).Select(id => ((long)id, id + 1L));
        using var graph = Graph.FromEdges(dense.Concat(path), directed);

        using var pieces = new Pieces(graph.Loaded.Partition, ChunkShift, threads: 4);

        int[] counts = [.. Enumerable.Range(0, Chunks).Select(chunk => pieces.In(chunk).End - pieces.In(chunk).Start)];
        Assert.All(counts[..2], count => Assert.InRange(count, 8, 16));
        Assert.All(counts[2..], count => Assert.Equal(1, count));
        int[][] vertices = [.. Enumerable.Range(0, counts.Sum()).Select(pieces.WordsOf)
            .Select(words => Enumerable.Range(64 * words.Start, 64 * (words.End - words.Start)).ToArray())];
        Assert.Equal(Enumerable.Range(0, graph.VertexCount), vertices.SelectMany(piece => piece));
        Assert.All(vertices, piece => Assert.InRange(piece.Sum(ArcsOf), 1, 8192));

        int ArcsOf(int vertex) => graph.Neighbors(vertex).Length + (directed ? graph.InNeighbors(vertex).Length : 0);
    }
}
