namespace BspGraph.Jobs;

/// <summary>Turns a job's names into objects. The executable supplies it, so the hosts know no algorithm.</summary>
internal interface IJobCatalog
{
    GraphSource OpenGraph(GraphSpec graph);

    /// <summary>A fresh instance for one rank's run of one task.</summary>
    VertexProgram CreateProgram(TaskSpec task);
}
