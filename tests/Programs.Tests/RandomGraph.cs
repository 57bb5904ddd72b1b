using System.Globalization;
using BspGraph.Tests;
using CsCheck;

namespace BspGraph.Programs.Tests;

/// <summary>
/// A small graph with clusters, loops, repeats and scattered ids, and a plain serial verifier for partitions of it.
/// </summary>
internal sealed record RandomGraph(IReadOnlyList<(long From, long To, double Weight)> Entries, bool Weighted)
{
    public static Gen<RandomGraph> Any { get; } = Gen.Select(Gen.Int, Gen.Int[1, 150], Gen.Int[0, 3], Create);

    public GraphSource Source => Runs.Parse(string.Join(',', Entries.Select(entry =>
        FormattableString.Invariant($"{entry.From} {entry.To}{(Weighted ? $" {entry.Weight:R}" : "")}"))));

    /// <param name="seed">Fixes the graph.</param>
    /// <param name="vertices">The most vertices.</param>
    /// <param name="weights">0 for none, 1 for whole numbers, 2 for fractions, 3 for 1e-12 to 1e12.</param>
    public static RandomGraph Create(int seed, int vertices, int weights)
    {
        var random = new Random(seed);
        long stride = random.Next(3) == 0 ? 1_000_000_007_000 : 1;
        return new RandomGraph(
            [.. Enumerable.Range(0, random.Next(1, 5) * vertices).Select(_ =>
            {
                int from = random.Next(vertices);
                int to = random.Next(5) == 0 ? random.Next(vertices) : (from / 8 * 8) + random.Next(8);
                double weight = weights switch
                {
                    1 => random.Next(4),
                    2 => random.NextDouble(),
                    3 => Math.Pow(10, (24 * random.NextDouble()) - 12),
                    _ => 1,
                };
                return ((from - 3) * stride, (to - 3) * stride, weight);
            })],
            weights > 0);
    }

    public RandomGraph Shuffled(int seed)
    {
        (long From, long To, double Weight)[] entries = [.. Entries.Select(entry => (entry.To, entry.From, entry.Weight))];
        new Random(seed).Shuffle(entries);
        return this with { Entries = entries };
    }

    public double ModularityOf(Outcome outcome, int column = 1, double resolution = 1)
    {
        Dictionary<long, string> community = CommunitiesOf(outcome, column);
        var edges = Entries.GroupBy(entry => (Math.Min(entry.From, entry.To), Math.Max(entry.From, entry.To)))
            .Select(pair => (From: community[pair.Key.Item1], To: community[pair.Key.Item2], Weight: Weighted
                ? pair.Sum(entry => entry.Weight) : 1))
            .ToList();
        double total = edges.Sum(edge => edge.Weight);
        return total == 0 ? 0 : community.Values.Distinct().Sum(label =>
        {
            double inside = edges.Where(edge => edge.From == label && edge.To == label).Sum(edge => edge.Weight);
            double degree = edges.Sum(edge => (edge.From == label ? edge.Weight : 0) + (edge.To == label ? edge.Weight : 0));
            return (inside / total) - (resolution * Math.Pow(degree / (2 * total), 2));
        });
    }

    public bool CommunitiesAreConnected(Outcome outcome)
    {
        Dictionary<long, string> community = CommunitiesOf(outcome, 1);
        var parent = community.Keys.ToDictionary(vertex => vertex, vertex => vertex);
        long Root(long vertex) => parent[vertex] == vertex ? vertex : Root(parent[vertex]);
        foreach ((long from, long to, _) in Entries.Where(entry => community[entry.From] == community[entry.To]))
        {
            parent[Root(from)] = Root(to);
        }

        return community.Keys.Select(Root).Distinct().Count() == community.Values.Distinct().Count();
    }

    private static Dictionary<long, string> CommunitiesOf(Outcome outcome, int column) =>
        outcome.Rows.ToDictionary(row => long.Parse(row[0], CultureInfo.InvariantCulture), row => row[column]);
}
