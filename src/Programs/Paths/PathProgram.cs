using System.Runtime.CompilerServices;

namespace BspGraph.Programs;

/// <summary>The options of <see cref="Bfs"/> and <see cref="Sssp"/>.</summary>
public sealed record PathOptions
{
    /// <summary>The vertex to start from, as the graph file writes it.</summary>
    [Option("The vertex to start from.", Required = true)]
    public string? Source { get; init; }

    /// <summary>Whether the result also has each vertex's parent in a tree of shortest paths.</summary>
    [Option("Also write each vertex's parent in a tree of shortest paths. The source and unreached vertices are their own.")]
    public bool Parents { get; init; }
}

/// <summary>
/// What <see cref="Bfs"/> and <see cref="Sssp"/> share. Their search starts in superstep 1, with every distance infinite and
/// only the source awake. It counts the edges that it reaches, and afterwards a tree is grown if the user wants parents.
/// </summary>
public abstract class PathProgram<TMessage> : VertexProgram<double, TMessage>
    where TMessage : unmanaged
{
    private readonly PathOptions _options;
    private readonly bool _usesWeights;
    private readonly Counter _edgeEnds = new();
    private readonly Published<long> _parent = new(wakes: false);
    private readonly Published<bool> _isInTree = new();
    private bool _directed;
    private bool _weighted;

    private protected PathProgram(PathOptions options, bool usesWeights) => (_options, _usesWeights) = (options, usesWeights);

    private protected long Source { get; private set; }

    /// <summary>For finding parents. A search may publish it earlier; until then it is 0.</summary>
    private protected Published<double> Distance { get; } = new(wakes: false);

    /// <inheritdoc/>
    protected sealed override void Coordinate(Master master)
    {
        Source = master.Find(_options.Source ?? throw new InputException("--source must name the vertex to start from."));
        (_directed, _weighted) = (master.Directed, master.Weighted);
        master.RunSuperstep(Start);
        long edgeEnds = 0;
        while (!master.Halted)
        {
            master.RunSuperstep();
            edgeEnds += _edgeEnds.Value;
        }

        master.Report("traversed_edges", edgeEnds / 2);

        if (_options.Parents)
        {
            master.Phase = "finding parents";
            master.RunOnAll(PlantTree);
            master.RunUntilHalted(JoinTree);
        }
    }

    /// <inheritdoc/>
    protected sealed override void Output(Columns columns)
    {
        columns.Add("distance", distance => distance);
        if (_options.Parents)
        {
            columns.AddVertices("parent", _parent);
        }
    }

    /// <summary>For a vertex that was just reached: an edge counts once at each end, and an arc twice at its tail.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private protected void CountEdges(Vertex vertex) =>
        _edgeEnds.Add(vertex, _directed ? 2L * vertex.Degree : _weighted ? EdgeEndsOf(vertex) : (long)vertex.WeightedDegree);

    private static long EdgeEndsOf(Vertex vertex)
    {
        long ends = 0;
        foreach (Edge edge in vertex.Edges)
        {
            ends += edge.Neighbor == vertex.Id ? 2 : 1;
        }

        return ends;
    }

    private void Start(Vertex vertex)
    {
        vertex.Value = double.PositiveInfinity;
        if (vertex.Id != Source)
        {
            vertex.VoteToHalt();
        }
    }

    private void PlantTree(Vertex vertex)
    {
        Distance.Publish(vertex, vertex.Value);
        _parent.Publish(vertex, vertex.Id);
        _isInTree.Publish(vertex, vertex.Id == Source);
        vertex.VoteToHalt();
    }

    // Only a vertex of the tree can be a parent. Otherwise two vertices with an edge of weight 0 could choose each other.
    private void JoinTree(Vertex vertex)
    {
        vertex.VoteToHalt();
        if (_isInTree.Of(vertex) || double.IsInfinity(vertex.Value))
        {
            return;
        }

        foreach (Edge edge in vertex.InEdges)
        {
            if (_isInTree[edge] && Distance[edge] + (_usesWeights ? edge.Weight : 1) == vertex.Value)
            {
                _parent.Publish(vertex, edge.Neighbor);
                _isInTree.Publish(vertex, true);
                return;
            }
        }
    }
}
