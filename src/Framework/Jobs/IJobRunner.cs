namespace BspGraph.Jobs;

/// <summary>Runs a job to its end: in this process, on local workers or on a cluster.</summary>
internal interface IJobRunner
{
    /// <exception cref="InputException">The graph or an option is at fault.</exception>
    /// <exception cref="ProgramException">The program threw.</exception>
    void Run(JobSpec job, IJobListener listener, CancellationToken cancellation);
}
