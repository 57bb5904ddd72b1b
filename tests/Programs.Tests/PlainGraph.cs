using System.Globalization;
using BspGraph.Tests;
using CsCheck;

namespace BspGraph.Programs.Tests;

/// <summary>
/// A <see cref="RandomGraph"/> as a matrix over its vertices in id order, for verifiers that share nothing with the engine.
/// </summary>
internal sealed class PlainGraph
{
    private readonly double?[,] _weights;

    /// <param name="graph">The entries.</param>
    /// <param name="directed">Whether they are arcs.</param>
    /// <param name="repeats">Joins the weights of a repeated pair. By default they add up.</param>
    public PlainGraph(RandomGraph graph, bool directed = false, Func<double, double, double>? repeats = null)
    {
        Ids = [.. graph.Entries.SelectMany(entry => new[] { entry.From, entry.To }).Distinct().Order()];
        (Directed, _weights) = (directed, new double?[Ids.Length, Ids.Length]);
        foreach ((long fromId, long toId, double weight) in graph.Entries)
        {
            (int from, int to) = (Array.BinarySearch(Ids, fromId), Array.BinarySearch(Ids, toId));
            _weights[from, to] = graph.Weighted && _weights[from, to] is { } earlier
                ? repeats?.Invoke(earlier, weight) ?? earlier + weight
                : weight;
            _weights[to, from] = directed ? _weights[to, from] : _weights[from, to];
        }

        Source = Runs.Parse(
            string.Join(',', graph.Entries.Select(entry =>
                FormattableString.Invariant($"{entry.From} {entry.To}{(graph.Weighted ? $" {entry.Weight:R}" : "")}"))),
            directed);
    }

    public long[] Ids { get; }

    public bool Directed { get; }

    public GraphSource Source { get; }

    public int Count => Ids.Length;

    public IEnumerable<int> Vertices => Enumerable.Range(0, Count);

    /// <summary>Checks a property on seeded graphs, directed and undirected.</summary>
    public static void Sample(Action<PlainGraph> check, int graphs = 20, Func<double, double, double>? repeats = null) =>
        SampleEntries((graph, seed) => check(new PlainGraph(graph, directed: seed % 2 == 0, repeats)), graphs);

    /// <summary>Checks a property on graphs and seeds that are the same in every run.</summary>
    public static void SampleEntries(Action<RandomGraph, int> check, int graphs = 20)
    {
        var random = new PCG(1, 1);
        for (int seed = 0; seed < graphs; seed++)
        {
            check(RandomGraph.Any.Generate(random, null, out _), seed);
        }
    }

    public string NameOf(int vertex) => Ids[vertex].ToString(CultureInfo.InvariantCulture);

    public bool Has(int from, int to) => _weights[from, to] != null;

    public double Weight(int from, int to) => _weights[from, to] ?? 0;

    public IEnumerable<int> Out(int vertex) => Vertices.Where(other => Has(vertex, other));

    public IEnumerable<int> In(int vertex) => Vertices.Where(other => Has(other, vertex));

    /// <summary>In either direction, each once, and not the vertex itself.</summary>
    public int[] Neighbors(int vertex) => [.. Out(vertex).Union(In(vertex)).Where(other => other != vertex)];

    /// <summary>For each vertex, the least vertex of its weak component.</summary>
    public int[] Components()
    {
        int[] least = [.. Vertices.Select(_ => -1)];
        foreach (int root in Vertices.Where(vertex => least[vertex] < 0))
        {
            for (var stack = new Stack<int>([root]); stack.TryPop(out int vertex);)
            {
                least[vertex] = root;
                Array.ForEach(Array.FindAll(Neighbors(vertex), other => least[other] < 0), stack.Push);
            }
        }

        return least;
    }
}
