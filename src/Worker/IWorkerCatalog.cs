using BspGraph.Jobs;

namespace BspGraph.Worker;

/// <summary>What the executable gives a worker, which knows no algorithm, generator or plug-in loader itself.</summary>
internal interface IWorkerCatalog
{
    /// <summary>Whether the location is a generator, and so opens no file.</summary>
    bool IsGenerator(string location);

    /// <summary>A plug-in's hash, and its files relative to its folder. None of its code runs.</summary>
    (string Hash, IReadOnlyList<string> Files) Inspect(string plugin);

    IJobCatalog Load(IReadOnlyList<string> plugins);

    /// <summary>The message that an embedded run would give.</summary>
    string Explain(Exception error);
}
