using BspGraph;

namespace SamplePrograms;

/// <summary>The farthest ancestor that a vertex knows of, how far up that is, and whether it is the root.</summary>
public readonly record struct Ancestor(long Id, long Distance, bool IsRoot);

/// <summary>
/// Each vertex's root and depth in a forest whose arcs point from child to parent, by pointer jumping: a vertex asks its ancestor
/// for that one's ancestor, which doubles its reach. A chain of a million vertices takes 21 supersteps.
/// </summary>
[Program("roots", "Finds each vertex's root and depth in a forest of arcs from child to parent.", Weights = WeightUse.Ignored)]
public sealed class Roots : VertexProgram<Ancestor, NoMessage>
{
    private readonly Counter _withSeveralParents = new();

    protected override void Coordinate(Master master)
    {
        master.RunSuperstep(Start);
        if (!master.Directed || _withSeveralParents.Value > 0)
        {
            throw new InputException("roots needs a directed graph (--directed) with at most one arc out of each vertex.");
        }

        for (long reach = 1; !master.Halted; reach *= 2)
        {
            if (reach > master.VertexCount)
            {
                throw new InputException("The graph has a cycle, so some vertices have no root.");
            }

            master.RunSuperstep();
        }
    }

    protected override void Compute(Vertex vertex)
    {
        vertex.TryGetResponse(vertex.Value.Id, out Ancestor above);
        Climb(vertex, above with { Distance = vertex.Value.Distance + above.Distance });
    }

    protected override void Output(Columns columns)
    {
        columns.AddVertices("root", ancestor => ancestor.Id);
        columns.Add("depth", ancestor => ancestor.Distance);
    }

    private static void Climb(Vertex vertex, Ancestor ancestor)
    {
        vertex.Value = ancestor;
        if (!ancestor.IsRoot)
        {
            vertex.Request(ancestor.Id);
        }

        vertex.VoteToHalt();
    }

    private void Start(Vertex vertex)
    {
        _withSeveralParents.Add(vertex, vertex.Degree > 1 ? 1 : 0);
        Climb(vertex, vertex.Degree == 0 ? new(vertex.Id, 0, IsRoot: true) : new(vertex.Edges[0].Neighbor, 1, IsRoot: false));
    }
}
