using BspGraph.Programs.Scores;

namespace BspGraph.Cli.Scoring;

/// <summary>Communities from outside a run, matched with the graph's vertices.</summary>
/// <param name="Name">What messages call them.</param>
/// <param name="Cover">By vertex index.</param>
/// <param name="Warning">What did not match, if anything.</param>
internal sealed record NamedCover(string Name, Cover Cover, string? Warning = null)
{
    /// <exception cref="InputException">There are ids, and none of them is in the graph.</exception>
    public static NamedCover Match(string name, VertexLabels labels, Graph graph)
    {
        int[] indexes = [.. labels.Vertices.Select(graph.IndexOf)];
        string[] unknown = [.. labels.Vertices.Where((_, row) => indexes[row] < 0).Distinct()];
        var cover = Cover.FromMemberships(graph.VertexCount, indexes.Zip(labels.Labels).Where(row => row.First >= 0));
        if (unknown.Length == 0)
        {
            return new NamedCover(name, cover);
        }

        if (cover.Count == 0)
        {
            string example = graph.VertexCount == 0 ? "the graph has no vertices" : $"the graph has ids like '{graph.NameOf(0)}'";
            throw new InputException(
                $"{name}: none of its vertices is in the graph. It has '{unknown[0]}', and {example}. Use the same ids in both.");
        }

        string count = Quantity.Count(unknown.Length, "vertex that is", "vertices that are");
        return new NamedCover(
            name, cover, $"{name} names {count} not in the graph, such as '{unknown[0]}'. The scores leave such ids out.");
    }

    /// <summary>What a reader of scores against this truth should know of it.</summary>
    public IEnumerable<string> TruthNotes()
    {
        if (Cover.CoveredVertices < Cover.VertexCount)
        {
            string share = Brief.Percent((double)Cover.CoveredVertices / Cover.VertexCount);
            string covered = $"{Quantity.Count(Cover.CoveredVertices)} of {Quantity.Count(Cover.VertexCount)} vertices";
            yield return $"The truth covers {covered} ({share}). The scores against it are over those alone.";
        }

        if (Cover.Overlaps)
        {
            yield return "The true communities overlap, so overlapping NMI stands in for NMI and ARI.";
        }
    }
}
