using BspGraph.Checkpoints;
using BspGraph.Formats;
using BspGraph.Jobs;
using BspGraph.Programs.Generators;

namespace BspGraph.Cli;

/// <summary>What the executable hands to the hosts: the generators, the file readers and the programs.</summary>
internal sealed class JobCatalog(ProgramCatalog programs) : IJobCatalog
{
    public GraphSource OpenGraph(GraphSpec graph) =>
        GraphGenerator.IsDescription(graph.Location) ? GraphGenerator.Parse(graph.Location) : GraphFile.Open(graph);

    public VertexProgram CreateProgram(TaskSpec task) => programs.Get(task.Program).Create(task);

    public ProgramCode CodeOf(TaskSpec task) => programs.Get(task.Program).Code;
}
