using BspGraph.TestPluginDependency;

namespace BspGraph.TestPlugin;

[Program("square", "Squares each id, with the help of a dependency.")]
public sealed class Square : VertexProgram<long, NoMessage>
{
    protected override void Compute(Vertex vertex)
    {
        vertex.Value = Arithmetic.Square(vertex.Id);
        vertex.VoteToHalt();
    }
}

[Program("thirds", "Puts each three consecutive ids in one community.", FindsCommunities = true, Undirected = true)]
public sealed class Thirds : VertexProgram<long, NoMessage>
{
    protected override void Compute(Vertex vertex)
    {
        vertex.Value = vertex.Id / 3;
        vertex.VoteToHalt();
    }

    protected override void Output(Columns columns) => columns.AddCommunities("community", value => value);
}

[Program("faulty", "Throws at vertex 4 in superstep 2.")]
public sealed class Faulty : VertexProgram<long, NoMessage>
{
    protected override void Compute(Vertex vertex) =>
        vertex.Value = vertex is { Id: 4, Superstep: 2 } ? throw new InvalidOperationException("Out of cheese.") : 0;
}

[Program("restless", "Counts supersteps, and never halts.")]
public sealed class Restless : VertexProgram<long, NoMessage>
{
    protected override void Compute(Vertex vertex) => vertex.Value++;
}

[Program("unsettled", "Lets a field that vertices write decide when to stop.")]
public sealed class Unsettled : VertexProgram<long, NoMessage>
{
    private bool _changed;

    protected override void Coordinate(Master master)
    {
        do
        {
            _changed = false;
            master.RunOnAll();
        }
        while (_changed);
    }

    protected override void Compute(Vertex vertex)
    {
        if (vertex.Value < vertex.Id)
        {
            vertex.Value++;
            _changed = true;
        }
    }
}

[Program("stuck", "Never returns from its first vertex.")]
public sealed class Stuck : VertexProgram<long, NoMessage>
{
    protected override void Compute(Vertex vertex)
    {
        Console.Error.WriteLine("stuck now");
        Thread.Sleep(Timeout.Infinite);
    }
}

public sealed class ClashingOptions
{
    [Option("Has the name of a shared flag.")]
    public int Seed { get; init; }
}

[Program("clashing", "Has an option that cannot be a flag.")]
public sealed class Clashing(ClashingOptions options) : VertexProgram<long, NoMessage>
{
    protected override void Compute(Vertex vertex) => vertex.Value = options.Seed;
}
