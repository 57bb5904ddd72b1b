using System.Runtime.InteropServices;

namespace BspGraph.Programs;

/// <summary>The options of <see cref="Demon"/>.</summary>
public sealed record DemonOptions
{
    /// <summary>Two groups merge when at most this share of the smaller lies outside the larger.</summary>
    [Option("Two groups merge when at most this share of the smaller lies outside the larger.", Min = 0, Max = 1)]
    public double Epsilon { get; init; } = 0.25;

    /// <summary>The fewest vertices in a group, with the vertex that found it.</summary>
    [Option("The fewest vertices in a group, with the vertex that found it.", Min = 2)]
    public int MinSize { get; init; } = 3;

    /// <summary>The most rounds of merging.</summary>
    [Option("The most rounds of merging.", Min = 1)]
    public int MaxRounds { get; init; } = 1000;

    /// <summary>About how many overlaps travel in one superstep. It bounds memory, and does not change the result.</summary>
    [Option("About how many overlaps travel in one superstep. It bounds memory, and does not change the result.", Min = 1)]
    public long BatchSize { get; init; } = 1_000_000;
}

/// <summary>
/// DEMON (Coscia, Rossetti, Giannotti and Pedreschi, 2012). Each vertex finds groups among its neighbours by label propagation,
/// and adds itself to each. Groups that mostly overlap then merge. A vertex's value is the number of its communities, which may
/// be 0.
/// </summary>
[Program("demon", "Overlapping communities, merged from the groups that each vertex sees among its neighbours.",
    WeightUse.NonNegative, Undirected = true, FindsCommunities = true, Revision = 1)]
public sealed partial class Demon(DemonOptions options) : NeighborhoodProgram<int, Demon.Group>
{
    /// <summary>The members of the groups that live at a vertex, sorted.</summary>
    private readonly VertexLists<Member> _hosted = new();

    /// <summary>The groups that a vertex is in, sorted.</summary>
    private readonly VertexLists<Group> _groups = new();

    /// <inheritdoc/>
    protected override void Coordinate(Master master)
    {
        if (master.Weighted)
        {
            master.Note("demon counts neighbours, whatever their edges weigh. Only the modularity is weighted.");
        }

        master.Phase = "finding groups";
        ListEdges(master);
        master.RunOnAll();
        master.Phase = "merging";
        MergeGroups(master);
        master.Phase = "measuring";
        MeasureModularity(master);
    }

    /// <summary>Finds the vertex's groups, which live with it.</summary>
    protected override void Compute(Vertex vertex)
    {
        using IdIndex neighbors = NeighborsOf(vertex);
        int[] labels = new EgoNetwork(neighbors.Count, EdgesAmong(vertex, neighbors)).PropagateLabels(vertex.Random());
        int[] sizes = new int[labels.Length];
        foreach (int label in labels)
        {
            sizes[label]++;
        }

        List<Member> members = [];
        for (int number = 0; number < labels.Length; number++)
        {
            if (sizes[labels[number]] + 1 >= options.MinSize)
            {
                members.Add(new Member(labels[number], neighbors[number]));
            }

            if (sizes[number] + 1 >= options.MinSize)
            {
                members.Add(new Member(number, vertex.Id));
            }
        }

        members.Sort();
        _hosted.Set(vertex, CollectionsMarshal.AsSpan(members));
    }

    /// <inheritdoc/>
    protected override void Output(Columns columns) => columns.AddOverlappingCommunities("community", _labels);

    private List<(int, int)> EdgesAmong(Vertex vertex, in IdIndex neighbors)
    {
        List<(int, int)> edges = [];
        foreach (Edge edge in vertex.Edges)
        {
            int from = neighbors.NumberOf(edge.Neighbor);
            foreach (long end in from < 0 ? [] : Listed[edge])
            {
                if (neighbors.NumberOf(end) is var to and >= 0)
                {
                    edges.Add((from, to));
                }
            }
        }

        return edges;
    }

    /// <summary>A group, as its members are told of it.</summary>
    public readonly record struct Group
    {
        /// <summary>The vertex where the group lives.</summary>
        internal long Home { get; init; }

        /// <summary>Tells it from the others that live there.</summary>
        internal int Index { get; init; }

        internal int Size { get; init; }

        /// <summary>Multiples of the golden ratio lie far apart, which leaves room for the indexes between them.</summary>
        internal long Label => (long)((ulong)Home * 0x9E3779B97F4A7C15) + Index;

        /// <summary>Larger groups come first. A group merges only into an earlier one, so merges form no cycle.</summary>
        internal static int Compare(Group left, Group right) =>
            left.Size != right.Size ? right.Size.CompareTo(left.Size)
            : left.Home != right.Home ? left.Home.CompareTo(right.Home)
            : left.Index.CompareTo(right.Index);
    }

    /// <summary>A vertex in the group with that index.</summary>
    [StructLayout(LayoutKind.Sequential, Pack = 4)]
    private readonly record struct Member(int Index, long Id) : IComparable<Member>
    {
        public int CompareTo(Member other) => Index != other.Index ? Index.CompareTo(other.Index) : Id.CompareTo(other.Id);
    }
}
