using System.Runtime.InteropServices;

namespace BspGraph.Programs;

// The modularity of a cover (Shen and others, 2009). A vertex gives each of its communities an equal share of itself, and a
// vertex in none is a community of its own.
public sealed partial class Demon
{
    /// <summary>The labels of a vertex's final communities, sorted.</summary>
    private readonly VertexLists<long> _labels = new(published: true);
    private readonly ListMessages<(int Index, double Degree)> _degreeShares = new();
    private readonly ExactSum _sum = new();
    private readonly Counter _uncovered = new();

    private static int CountCommon(ReadOnlySpan<long> one, ReadOnlySpan<long> other)
    {
        int common = 0;
        foreach (long label in one.Length < other.Length ? one : other)
        {
            common += (one.Length < other.Length ? other : one).BinarySearch(label) >= 0 ? 1 : 0;
        }

        return common;
    }

    private void MeasureModularity(Master master)
    {
        master.RunOnAll(ShareDegree);
        double total = double.IsFinite(_sum.Value)
            ? _sum.Value
            : throw new InputException("The weights add up to more than 1e308.");
        if (_uncovered.Value > 0)
        {
            master.Note($"{_uncovered.Value} of the {master.VertexCount} vertices are in no community, and so have no row.");
        }

        master.RunOnAll(vertex =>
            _sum.Add(vertex, total == 0 ? 0 : (InsideWeight(vertex) / total) - ExpectedShare(vertex, total)));
        master.Report("modularity", _sum.Value);
    }

    private void ShareDegree(Vertex vertex)
    {
        ReadOnlySpan<Group> groups = _groups.Of(vertex);
        Span<long> labels = _labels.Set(vertex, groups.Length);
        for (int index = 0; index < groups.Length; index++)
        {
            labels[index] = groups[index].Label;
            _degreeShares.Send(vertex, groups[index].Home, [(groups[index].Index, vertex.WeightedDegree / groups.Length)]);
        }

        labels.Sort();
        _sum.Add(vertex, vertex.WeightedDegree);
        _uncovered.Add(vertex, groups.IsEmpty ? 1 : 0);
    }

    private double InsideWeight(Vertex vertex)
    {
        ReadOnlySpan<long> own = _labels.Of(vertex);
        double inside = 0;
        foreach (Edge edge in vertex.Edges)
        {
            if (edge.Neighbor == vertex.Id)
            {
                inside += 2 * edge.Weight / Math.Max(1, own.Length);
            }
            else if (CountCommon(own, _labels[edge]) is var common and > 0)
            {
                inside += edge.Weight / own.Length / _labels[edge].Length * common;
            }
        }

        return inside;
    }

    /// <summary>
    /// For the communities that live at the vertex. Letters come in the order of their senders, so the sums never vary.
    /// </summary>
    private double ExpectedShare(Vertex vertex, double total)
    {
        Dictionary<int, double> degrees = [];
        foreach (ReadOnlySpan<(int Index, double Degree)> letter in _degreeShares.Read(vertex))
        {
            CollectionsMarshal.GetValueRefOrAddDefault(degrees, letter[0].Index, out _) += letter[0].Degree;
        }

        double expected = vertex.Value == 0 ? vertex.WeightedDegree / total * (vertex.WeightedDegree / total) : 0;
        foreach (double degree in degrees.Values)
        {
            expected += degree / total * (degree / total);
        }

        return expected;
    }
}
