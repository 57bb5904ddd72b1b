using BspGraph.Jobs;

namespace BspGraph.Cli;

/// <summary>Where a job runs. Null stands for a flag that was not given.</summary>
internal sealed record RunnerChoice(int? Threads, int? Workers, string? Master, string? TokenFile)
{
    public bool IsEmbedded => Workers is null && Master is null;

    public IJobRunner CreateRunner(ProgramCatalog programs) =>
        IsEmbedded ? throw new InputException("The engine is not available yet.") : CreateClusterRunner(programs);

    // A method of its own, so that an embedded run loads nothing of gRPC.
    private IJobRunner CreateClusterRunner(ProgramCatalog programs) =>
        throw new InputException($"{(Master is null ? "--workers" : "--master")} is not available yet for {programs}.");
}
