using BspGraph.Jobs;

namespace BspGraph.Cli;

/// <summary>What the executable hands to the hosts: the generators, the file readers and the programs.</summary>
internal sealed class JobCatalog(ProgramCatalog programs) : IJobCatalog
{
    public GraphSource OpenGraph(GraphSpec graph) => throw new InputException($"There is no reader for {graph.Location} yet.");

    public VertexProgram CreateProgram(TaskSpec task) => programs.Get(task.Program).Create(task);
}
