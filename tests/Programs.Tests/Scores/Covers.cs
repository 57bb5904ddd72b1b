using BspGraph.Programs.Scores;
using CsCheck;

namespace BspGraph.Programs.Tests.Scores;

internal static class Covers
{
    public static Cover Of(int vertices, params IEnumerable<IEnumerable<int>> communities) =>
        Cover.FromMemberships(
            vertices, communities.SelectMany((members, label) => members.Select(vertex => (vertex, (long)label))));

    public static Cover By(int vertices, Func<int, int> label) =>
        Cover.FromLabels([.. Enumerable.Range(0, vertices).Select(label)]);

    /// <summary>Partitions of some of the vertices, and overlapping covers with both small and large communities.</summary>
    public static Gen<List<HashSet<int>>> Any(int vertices) => Gen.OneOf(
        Gen.Int[-1, 4].Array[vertices].Select(labels => Enumerable.Range(0, vertices).Where(vertex => labels[vertex] >= 0)
            .GroupBy(vertex => labels[vertex]).Select(group => group.ToHashSet()).ToList()),
        Gen.OneOf(Gen.Int[1, 2], Gen.Int[1, 2 * vertices])
            .SelectMany(draws => Gen.Int[0, vertices - 1].Array[draws]).Select(members => members.ToHashSet()).List[0, 6]);
}
