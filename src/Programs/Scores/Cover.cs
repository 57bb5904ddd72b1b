using System.Runtime.InteropServices;

namespace BspGraph.Programs.Scores;

/// <summary>
/// Communities over the vertices 0 to <see cref="VertexCount"/> − 1. They may overlap and may leave vertices out. None is empty.
/// </summary>
internal sealed class Cover
{
    private readonly Groups _members;
    private readonly Groups _communities;

    private Cover(Groups members, int vertexCount)
    {
        _members = members;
        _communities = members.Transpose(vertexCount);
        for (int vertex = 0; vertex < vertexCount; vertex++)
        {
            CoveredVertices += _communities[vertex].IsEmpty ? 0 : 1;
        }
    }

    public int VertexCount => _communities.Count;

    public int Count => _members.Count;

    public int CoveredVertices { get; }

    public bool Overlaps => _members.ItemCount > CoveredVertices;

    /// <summary>Communities are numbered by their labels' first appearance. A repeated membership counts once.</summary>
    public static Cover FromMemberships(int vertexCount, IEnumerable<(int Vertex, long Label)> memberships)
    {
        var numbers = new Dictionary<long, int>();
        (List<int> vertices, List<int> communities) = ([], []);
        foreach ((int vertex, long label) in memberships)
        {
            numbers.TryAdd(label, numbers.Count);
            vertices.Add(vertex);
            communities.Add(numbers[label]);
        }

        Groups listed = Group(vertices, communities, vertexCount);
        vertices.Clear();
        communities.Clear();
        int[] lastMember = new int[numbers.Count];
        Array.Fill(lastMember, -1);
        for (int vertex = 0; vertex < vertexCount; vertex++)
        {
            foreach (int community in listed[vertex])
            {
                if (lastMember[community] != vertex)
                {
                    lastMember[community] = vertex;
                    vertices.Add(vertex);
                    communities.Add(community);
                }
            }
        }

        return new Cover(Group(communities, vertices, numbers.Count), vertexCount);
    }

    /// <summary>The partition that gives vertex i the label at i.</summary>
    public static Cover FromLabels(IReadOnlyList<int> labels) =>
        FromMemberships(labels.Count, labels.Select((label, vertex) => (vertex, (long)label)));

    /// <summary>Rising.</summary>
    public ReadOnlySpan<int> Members(int community) => _members[community];

    /// <summary>Rising.</summary>
    public ReadOnlySpan<int> CommunitiesOf(int vertex) => _communities[vertex];

    public int Size(int community) => _members[community].Length;

    public int[] FallingSizes() => [.. Enumerable.Range(0, Count).Select(Size).OrderDescending()];

    public IEnumerable<int> UncoveredVertices() =>
        Enumerable.Range(0, VertexCount).Where(vertex => CommunitiesOf(vertex).IsEmpty);

    public IEnumerable<(int Vertex, long Label)> Memberships()
    {
        for (int community = 0; community < Count; community++)
        {
            for (int member = 0; member < Size(community); member++)
            {
                yield return (Members(community)[member], community);
            }
        }
    }

    /// <summary>
    /// These communities on just the vertices that <paramref name="other"/> covers, renumbered from 0 in their order.
    /// </summary>
    public Cover Within(Cover other)
    {
        if (other.CoveredVertices == VertexCount)
        {
            return this;
        }

        int[] renumbered = new int[VertexCount];
        for (int vertex = 0, next = 0; vertex < VertexCount; vertex++)
        {
            renumbered[vertex] = other.CommunitiesOf(vertex).IsEmpty ? -1 : next++;
        }

        var kept = Memberships().Select(row => (Vertex: renumbered[row.Vertex], row.Label)).Where(row => row.Vertex >= 0);
        return FromMemberships(other.CoveredVertices, kept);
    }

    /// <summary>These communities, and one more for each vertex that is in none.</summary>
    public Cover Completed()
    {
        if (CoveredVertices == VertexCount)
        {
            return this;
        }

        var alone = UncoveredVertices().Select(vertex => (vertex, (long)Count + vertex));
        return FromMemberships(VertexCount, Memberships().Concat(alone));
    }

    private static Groups Group(List<int> keys, List<int> items, int groups) =>
        Groups.ByKey(CollectionsMarshal.AsSpan(keys), CollectionsMarshal.AsSpan(items), groups);
}
