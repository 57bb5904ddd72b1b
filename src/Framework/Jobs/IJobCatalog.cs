using BspGraph.Checkpoints;

namespace BspGraph.Jobs;

/// <summary>Turns a job's names into objects. The executable supplies it, so the hosts know no algorithm.</summary>
internal interface IJobCatalog
{
    GraphSource OpenGraph(GraphSpec graph);

    /// <summary>A fresh instance for one rank's run of one task.</summary>
    VertexProgram CreateProgram(TaskSpec task);

    /// <summary>Which code that instance is. The default suits a catalog whose jobs do not outlive its process.</summary>
    ProgramCode CodeOf(TaskSpec task) => ProgramCode.OfRevision(1);
}
