using BspGraph.Protocol.Files;
using BspGraph.Protocol.V1;

namespace BspGraph.Worker.Inputs;

/// <summary>Finds the very plug-in that a job was submitted with, by its content.</summary>
internal sealed class PluginStore(WorkerOptions options, IWorkerCatalog catalog, string worker)
{
    /// <summary>The path to load it from.</summary>
    /// <param name="wanted">The client's plug-in.</param>
    /// <param name="jobFiles">Where the job's uploads are, which hold plug-ins only if the master allows it.</param>
    /// <exception cref="InputException">The worker has no such plug-in, or a different one.</exception>
    public string Find(PluginRef wanted, string jobFiles)
    {
        string[] candidates = [.. options.Plugins
            .Concat(AssembliesIn(options.PluginFolder))
            .Concat(AssembliesIn(Path.Combine(jobFiles, JobPaths.Plugins)))
            .Where(path => Path.GetFileName(path) == wanted.Name)];
        if (candidates.FirstOrDefault(path => catalog.Inspect(path).Hash == wanted.Sha256) is { } match)
        {
            return options.Local ? match : Pin(match, wanted.Sha256);
        }

        const string Mend =
            "Copy the files of its build to every worker's --plugin-dir, or start the master with --allow-plugin-upload.";
        throw new InputException(candidates.Length == 0
            ? $"Worker {worker} does not have the plug-in {wanted.Name}. {Mend}"
            : $"Worker {worker} has a different {wanted.Name}: its hash is {Short(catalog.Inspect(candidates[0]).Hash)}, " +
                $"and yours is {Short(wanted.Sha256)}. {Mend}");
    }

    private static string Short(string hash) => hash[..Math.Min(12, hash.Length)];

    private static string[] AssembliesIn(string? folder) =>
        Directory.Exists(folder)
            ? Directory.GetFiles(folder, "*.dll", new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = 4 })
            : [];

    /// <summary>
    /// An assembly stays loaded under its path, so each version is copied to a path of its own, which never changes.
    /// </summary>
    private string Pin(string assembly, string hash)
    {
        string folder = Path.Combine(options.ScratchFolder, "plugins", hash);
        string pinned = Path.Combine(folder, Path.GetFileName(assembly));
        if (Directory.Exists(folder))
        {
            return pinned;
        }

        try
        {
            string source = Path.GetDirectoryName(Path.GetFullPath(assembly))!;
            string symbols = Path.ChangeExtension(Path.GetFileName(assembly), ".pdb");
            string[] extras = File.Exists(Path.Combine(source, symbols)) ? [symbols] : [];
            foreach (string file in catalog.Inspect(assembly).Files.Union(extras))
            {
                Directory.CreateDirectory(Path.GetDirectoryName(Path.Combine(folder, file))!);
                File.Copy(Path.Combine(source, file), Path.Combine(folder, file));
            }

            return catalog.Inspect(pinned).Hash == hash
                ? pinned
                : throw new InputException(
                    $"The plug-in {Path.GetFileName(assembly)} changed on worker {worker} while it was read. Try again.");
        }
        catch
        {
            JobPaths.TryDelete(folder);
            throw;
        }
    }
}
