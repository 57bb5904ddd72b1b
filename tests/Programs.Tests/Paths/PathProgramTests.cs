using BspGraph.Tests;

namespace BspGraph.Programs.Tests;

public class PathProgramTests
{
    [Fact]
    public void TextIds_NameTheSourceAndTheParents() => Assert.Equal(
        "a\t2\tb\nb\t1\td\nc\t1\td\nd\t0\td\nz\tInfinity\tz",
        Runs.Everywhere(Runs.Parse("d c, d b, c a, b a, z"), () => new Bfs(new() { Source = "d", Parents = true })).Text);

    [Fact]
    public void UnknownSource_IsBadInput() => Assert.Contains(
        "no vertex '7'",
        Assert.Throws<InputException>(() => Runs.Run(Runs.Parse("0 1"), () => new Sssp(new() { Source = "7" }), new(2))).Message,
        StringComparison.Ordinal);

    [Fact]
    public void EdgesOfWeightZero_FormNoCycleOfParents() => Assert.Equal(
        [1, 9, 9],
        Runs.Everywhere(Runs.Parse("9 1 5, 1 0 0"), () => new Sssp(new() { Source = "9", Parents = true })).Integers(2));

    [Fact]
    public void BfsOnAnyGraph_MatchesDijkstra() =>
        PlainGraph.Sample(graph => Check(graph, (_, _) => 1, options => new Bfs(options)));

    [Fact]
    public void SsspOnAnyGraph_MatchesDijkstra() =>
        PlainGraph.Sample(graph => Check(graph, graph.Weight, options => new Sssp(options)), repeats: Math.Min);

    private static void Check(PlainGraph graph, Func<int, int, double> length, Func<PathOptions, VertexProgram> create)
    {
        int source = graph.Vertices.MaxBy(vertex => graph.Out(vertex).Count());
        double[] distances = Dijkstra(graph, source, length);
        Outcome outcome = Runs.Everywhere(graph.Source, () => create(new() { Source = graph.NameOf(source), Parents = true }));
        Outcome plain = Runs.Run(graph.Source, () => create(new() { Source = graph.NameOf(source) }));

        int[] reached = [.. graph.Vertices.Where(vertex => double.IsFinite(distances[vertex]))];
        Assert.Equal(distances, outcome.Reals());
        Assert.Equal(outcome.Rows.Select(row => row[..2]), plain.Rows);
        Assert.Equal(
            reached.Sum(from => graph.Out(from).Count(to => graph.Directed || from <= to)), plain.Figure("traversed_edges"));

        int[] parents = [.. outcome.Integers(2).Select(id => Array.BinarySearch(graph.Ids, id))];
        Assert.All(graph.Vertices.Except(reached).Append(source), vertex => Assert.Equal(vertex, parents[vertex]));
        Assert.All(reached.Except([source]), vertex =>
        {
            Assert.True(graph.Has(parents[vertex], vertex));
            Assert.Equal(distances[vertex], distances[parents[vertex]] + length(parents[vertex], vertex));
            Assert.Equal(source, graph.Vertices.Aggregate(vertex, (ancestor, _) => parents[ancestor]));
        });
    }

    private static double[] Dijkstra(PlainGraph graph, int source, Func<int, int, double> length)
    {
        double[] distances = [.. graph.Vertices.Select(vertex => vertex == source ? 0 : double.PositiveInfinity)];
        for (HashSet<int> open = [.. graph.Vertices]; open.Count > 0;)
        {
            int nearest = open.MinBy(vertex => distances[vertex]);
            open.Remove(nearest);
            foreach (int next in graph.Out(nearest))
            {
                distances[next] = Math.Min(distances[next], distances[nearest] + length(nearest, next));
            }
        }

        return distances;
    }
}
