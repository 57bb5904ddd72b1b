using BspGraph.Jobs;
using BspGraph.Programs.Generators;
using BspGraph.Worker;

namespace BspGraph.Cli.Cluster;

internal sealed class WorkerCatalog : IWorkerCatalog
{
    public bool IsGenerator(string location) => GraphGenerator.IsDescription(location);

    public (string Hash, IReadOnlyList<string> Files) Inspect(string plugin)
    {
        var content = PluginContent.Of(plugin);
        return (content.Hash, content.Files);
    }

    public IJobCatalog Load(IReadOnlyList<string> plugins) =>
        new JobCatalog(new ProgramCatalog([.. plugins.Select(Plugin.Load)]));

    public string Explain(Exception error) => Failure.Describe(error);
}
