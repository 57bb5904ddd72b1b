using BspGraph.Programs.Scores;
using BspGraph.Tests;
using CsCheck;

namespace BspGraph.Programs.Tests.Scores;

public sealed class StructureScoresTests
{
    private const double Tolerance = 1e-12;

    private static readonly (long, long)[] Triangles = [(0, 1), (1, 2), (0, 2), (3, 4), (4, 5), (3, 5), (2, 3)];

    [Fact]
    public void TwoTriangles_HaveTheirExactModularity()
    {
        using Graph graph = Graph.FromEdges(Triangles);
        using Graph looped = Graph.FromEdges([.. Triangles, (0, 0)]);

        Assert.Equal(5 / 14.0, StructureScores.Of(graph, Covers.By(6, vertex => vertex / 3)).Modularity, Tolerance);
        Assert.Equal(-17 / 98.0, StructureScores.Of(graph, Covers.By(6, vertex => vertex)).Modularity, Tolerance);
        Assert.Equal(47 / 128.0, StructureScores.Of(looped, Covers.By(6, vertex => vertex / 3)).Modularity, Tolerance);
    }

    [Fact]
    public void NoEdgeWeight_ScoresZero()
    {
        using Graph graph = Graph.FromEdges([(0L, 1L, 0.0)]);

        StructureScores scores = StructureScores.Of(graph, Covers.By(2, vertex => vertex));

        Assert.Equal((0, 0, 0), (scores.Modularity, scores.Coverage, scores.Conductance));
    }

    // The expected values are igraph 0.10.2's for the same edges and labels.
    [Fact]
    public void GraphWithLoops_ScoresAsInIgraph()
    {
        (long Low, long High)[] edges =
        [
            .. Enumerable.Range(0, 60)
                .SelectMany(v => new[] { (v + 1) % 60, (v * v + 3) % 60, v / 10 * 10 + v * 7 % 10 }, (v, u) => (v, u))
                .Select(edge => (Math.Min(edge.u, edge.v), Math.Max(edge.u, edge.v)))
                .Distinct(),
        ];
        using Graph plain = Graph.FromEdges(edges);
        using Graph weighted =
            Graph.FromEdges(edges.Select(edge => (edge.Low, edge.High, 1 + (edge.Low + 2 * edge.High) % 5 / 4.0)));
        (Cover blocks, Cover scattered) = (Covers.By(60, v => v / 10), Covers.By(60, v => v * v / 97 % 7));

        Assert.Equal(0.5452999075175057, StructureScores.Of(plain, blocks).Modularity, Tolerance);
        Assert.Equal(0.15707160787422383, StructureScores.Of(plain, scattered).Modularity, Tolerance);
        Assert.Equal(0.5215693844455215, StructureScores.Of(weighted, blocks).Modularity, Tolerance);
        Assert.Equal(-0.10926762837000087, StructureScores.Of(weighted, scattered, resolution: 2.5).Modularity, Tolerance);
        Assert.Equal(0.32183908045977017, StructureScores.Of(plain, scattered).Coverage, Tolerance);
        Assert.Equal((0, 7), (StructureScores.Of(plain, blocks).Disconnected, StructureScores.Of(plain, scattered).Disconnected));
    }

    [Fact]
    public void AnyCover_ScoresAsThePlainFormulas()
    {
        const int N = 12;
        Gen.Select(Gen.Select(Gen.Int[0, N - 1], Gen.Int[0, N - 1], Gen.Double[0.1, 9]).List[0, 30], Covers.Any(N)).Check(
            200,
            (edges, sets) =>
            {
                // A matching makes every vertex appear.
                edges.AddRange(Enumerable.Range(0, N / 2).Select(vertex => (vertex, N - 1 - vertex, 0.5)));
                double[,] matrix = new double[N, N];
                foreach ((int u, int v, double weight) in edges)
                {
                    matrix[u, v] += weight;
                    matrix[v, u] += weight;
                }

                using Graph graph = Graph.FromEdges(edges.Select(edge => ((long)edge.Item1, (long)edge.Item2, edge.Item3)));
                StructureScores scores = StructureScores.Of(graph, Covers.Of(N, sets));

                Assert.Equal(PlainScores.Modularity(matrix, sets), scores.Modularity, Tolerance);
                Assert.Equal(PlainScores.Coverage(matrix, sets), scores.Coverage, Tolerance);
                var conductances = sets.Select(set => PlainScores.Conductance(matrix, set));
                Assert.Equal(conductances, scores.Conductances, (a, b) => Math.Abs(a - b) < Tolerance);
                Assert.Equal(sets.Count(set => !PlainScores.IsConnected(matrix, set)), scores.Disconnected);
                Assert.Equal(sets.Select(set => set.Count).OrderDescending(), scores.Sizes);
            });
    }
}
