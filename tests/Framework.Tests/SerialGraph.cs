using BspGraph.Tests;
using CsCheck;

namespace BspGraph.Framework.Tests;

/// <summary>A random list of edges, and what it means, worked out the plain way.</summary>
internal sealed record SerialGraph(IReadOnlyList<(long From, long To, double Weight)> Entries, bool Directed, bool Weighted)
{
    public static Gen<SerialGraph> Any { get; } = Gen.Select(Gen.Int, Gen.Int[1, 400], Gen.Bool, Gen.Bool, Create);

    public GraphSource Source => Runs.Parse(
        string.Join(',', Entries.Select(entry =>
            FormattableString.Invariant($"{entry.From} {entry.To}{(Weighted ? $" {entry.Weight}" : "")}"))),
        Directed);

    public long[] Ids => [.. Entries.SelectMany(entry => new[] { entry.From, entry.To }).Distinct().Order()];

    /// <summary>Repeats merged; an undirected edge both ways, and a loop once.</summary>
    public List<(long From, long To, double Weight)> Arcs => [.. Entries
        .SelectMany(entry =>
            Directed || entry.From == entry.To ? [entry] : new[] { entry, (From: entry.To, To: entry.From, entry.Weight) })
        .GroupBy(arc => (arc.From, arc.To))
        .Select(pair => (pair.Key.From, pair.Key.To, Weighted ? pair.Sum(arc => arc.Weight) : 1))
        .Order()];

    /// <summary>Weights are quarters, so that any order of adding them is exact. Vertex 0 tends to be a hub.</summary>
    public static SerialGraph Create(int seed, int vertices, bool directed, bool weighted)
    {
        var random = new Random(seed);
        (long stride, long offset) = new[] { (1L, 0L), (3L, -50L), (1L << 52, -(1L << 60)) }[random.Next(3)];
        long Id() => ((random.Next(4) == 0 ? 0 : random.Next(vertices)) * stride) + offset;
        return new([.. Enumerable.Range(0, vertices * random.Next(1, 5)).Select(_ => (Id(), Id(), random.Next(1, 12) / 4.0))],
            directed, weighted);
    }

    public static void ForMany(Action<SerialGraph> check) => Any.Check(12, check);
}
