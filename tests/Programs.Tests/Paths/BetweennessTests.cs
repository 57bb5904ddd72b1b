using BspGraph.Programs.Generators;
using BspGraph.Tests;

namespace BspGraph.Programs.Tests;

public class BetweennessTests
{
    // Nine vertices leave the last search alone in its batch, at a vertex that the first search reached by one path.
    [Fact]
    public void Path_CountsEachPairOnce() => Assert.Equal(
        [0, 7, 12, 15, 16, 15, 12, 7, 0],
        Runs.Everywhere(Runs.Parse("0 1, 1 2, 2 3, 3 4, 4 5, 5 6, 6 7, 7 8"), () => new Betweenness(new())).Reals());

    [Fact]
    public void SourceThatOnlyTheFirstSearchReached_StillSearches() => Assert.Equal(
        [0, 0, 0, 0, 0, 0, 0, 0, 2, 2, 0],
        Runs.Everywhere(Runs.Parse("0 8, 8 9, 9 10, 1, 2, 3, 4, 5, 6, 7", directed: true), () => new Betweenness(new())).Reals());

    [Fact]
    public void AnyGraph_MatchesSerialBrandes() => PlainGraph.Sample(
        graph => Close.Equal(Brandes(graph), Runs.Everywhere(graph.Source, () => new Betweenness(new())).Reals()), graphs: 10);

    [Fact]
    public void Samples_EstimateTheExactResult()
    {
        GraphSource graph = GraphGenerator.Parse("planted:n=500");
        double[] exact = Runs.Run(graph, () => new Betweenness(new())).Reals();
        Outcome sampled = Runs.Everywhere(graph, () => new Betweenness(new() { Samples = 100 }));

        Assert.Equal(100, sampled.Figure("sources"));
        Assert.InRange(sampled.Reals().Sum() / exact.Sum(), 0.95, 1.05);
        Assert.NotEqual(sampled.Text, Runs.Run(graph, () => new Betweenness(new() { Samples = 100 }), seed: 2).Text);
        Close.Equal(exact, Runs.Run(graph, () => new Betweenness(new() { Samples = 9999 })).Reals());
    }

    [Fact]
    public void MorePathsThanADoubleHolds_FailTheRun()
    {
        GraphSource diamonds = Runs.Parse(
            string.Join(',', Enumerable.Range(0, 1030).Select(step => 3 * step).Select(top =>
                $"{top} {top + 1}, {top} {top + 2}, {top + 1} {top + 3}, {top + 2} {top + 3}")),
            directed: true);

        Assert.Contains(
            "shortest paths",
            Assert.Throws<ProgramException>(() => Runs.Run(diamonds, () => new Betweenness(new()))).Message,
            StringComparison.Ordinal);
    }

    private static double[] Brandes(PlainGraph graph)
    {
        int[][] rows = [.. graph.Vertices.Select(vertex => graph.Out(vertex).ToArray())];
        double[] centrality = new double[graph.Count];
        foreach (int source in graph.Vertices)
        {
            int?[] depth = new int?[graph.Count];
            (double[] paths, double[] dependency) = (new double[graph.Count], new double[graph.Count]);
            (depth[source], paths[source]) = (0, 1);
            List<int> order = [source];
            for (int next = 0; next < order.Count; next++)
            {
                foreach (int target in rows[order[next]])
                {
                    order.AddRange(depth[target] == null ? [target] : []);
                    depth[target] ??= depth[order[next]] + 1;
                    paths[target] += depth[target] == depth[order[next]] + 1 ? paths[order[next]] : 0;
                }
            }

            foreach (int vertex in order.Skip(1).Reverse())
            {
                dependency[vertex] = rows[vertex].Where(target => depth[target] == depth[vertex] + 1)
                    .Sum(target => paths[vertex] / paths[target] * (1 + dependency[target]));
                centrality[vertex] += dependency[vertex] / (graph.Directed ? 1 : 2);
            }
        }

        return centrality;
    }
}
