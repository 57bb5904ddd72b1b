using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using BspGraph.Checkpoints;
using BspGraph.Protocol.Hosting;

namespace BspGraph.Cli;

/// <summary>The files that make up a plug-in. Finding them runs none of its code.</summary>
/// <param name="Folder">The folder of its assembly.</param>
/// <param name="Files">Its assembly, .deps.json and dependencies: relative to the folder, with forward slashes, sorted.</param>
/// <param name="Hash">SHA-256 over those names and contents, in hex.</param>
/// <param name="BorrowsFromHost">Whether it uses a BspGraph library, other than the framework, that is not among them.</param>
internal sealed record PluginContent(string Folder, IReadOnlyList<string> Files, string Hash, bool BorrowsFromHost)
{
    private static readonly string[] _assetKinds = ["runtime", "native", "runtimeTargets"];

    public ProgramCode Code => BorrowsFromHost ? ProgramCode.OfPlugin(Hash, ServiceSettings.Version) : ProgramCode.OfPlugin(Hash);

    private static string FrameworkFile => PluginLoadContext.FrameworkName + ".dll";

    /// <exception cref="InputException">A file cannot be read.</exception>
    public static PluginContent Of(string assemblyPath)
    {
        string folder = Path.GetDirectoryName(Path.GetFullPath(assemblyPath))!;
        var files = new SortedSet<string>(StringComparer.Ordinal);
        HashSet<string> absent = [];
        try
        {
            AddWithReferences(folder, Path.GetFileName(assemblyPath), files, absent);
            AddListedAssets(folder, Path.GetFileNameWithoutExtension(assemblyPath) + ".deps.json", files);
            using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
            foreach (string file in files)
            {
                using FileStream content = File.OpenRead(Path.Combine(folder, file));
                hash.AppendData(Encoding.UTF8.GetBytes(file + "\0"));
                hash.AppendData(SHA256.HashData(content));
            }

            bool borrows = absent.Any(file => file.StartsWith("BspGraph.", StringComparison.Ordinal) && file != FrameworkFile);
            return new PluginContent(folder, [.. files], Convert.ToHexStringLower(hash.GetHashAndReset()), borrows);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or BadImageFormatException
            or JsonException or InvalidOperationException or KeyNotFoundException)
        {
            throw new InputException($"The plug-in {assemblyPath} cannot be read: {exception.Message}", exception);
        }
    }

    private static void AddWithReferences(string folder, string file, SortedSet<string> files, HashSet<string> absent)
    {
        if (!files.Add(file))
        {
            return;
        }

        using var image = new PEReader(File.OpenRead(Path.Combine(folder, file)));
        MetadataReader metadata = image.GetMetadataReader();
        foreach (AssemblyReferenceHandle handle in metadata.AssemblyReferences)
        {
            string reference = metadata.GetString(metadata.GetAssemblyReference(handle).Name) + ".dll";
            if (Belongs(folder, reference))
            {
                AddWithReferences(folder, reference, files, absent);
            }
            else
            {
                absent.Add(reference);
            }
        }
    }

    // Native libraries, and assemblies that are only loaded by name, show in no reference.
    private static void AddListedAssets(string folder, string depsFile, SortedSet<string> files)
    {
        if (!Belongs(folder, depsFile))
        {
            return;
        }

        files.Add(depsFile);
        using FileStream json = File.OpenRead(Path.Combine(folder, depsFile));
        using JsonDocument deps = JsonDocument.Parse(json);
        files.UnionWith(
            from target in deps.RootElement.GetProperty("targets").EnumerateObject()
            from library in target.Value.EnumerateObject()
            from kind in library.Value.EnumerateObject()
            where _assetKinds.Contains(kind.Name)
            from asset in kind.Value.EnumerateObject()
            let file = kind.Name == "runtimeTargets" ? asset.Name : Path.GetFileName(asset.Name)
            where Belongs(folder, file)
            select file);
    }

    // The framework is always the host's. A name that leaves the folder must not be hashed, let alone uploaded.
    private static bool Belongs(string folder, string file) =>
        file != FrameworkFile
        && !Path.IsPathRooted(file)
        && !file.Split('/', '\\').Contains("..")
        && File.Exists(Path.Combine(folder, file));
}
