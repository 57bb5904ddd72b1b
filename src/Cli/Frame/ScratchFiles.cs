namespace BspGraph.Cli;

/// <summary>Files that last as long as the command, in a folder that only this user can read.</summary>
internal static class ScratchFiles
{
    private const string Prefix = "bspgraph-";

    private static readonly object _gate = new();
    private static DirectoryInfo? _folder;

    public static string Folder
    {
        get
        {
            lock (_gate)
            {
                return (_folder ??= Directory.CreateTempSubdirectory(Prefix)).FullName;
            }
        }
    }

    /// <summary>A path at which no file exists yet, and which ends in <paramref name="name"/>.</summary>
    public static string NewPath(string name) =>
        Path.Combine(Directory.CreateDirectory(Path.Combine(Folder, Path.GetRandomFileName())).FullName, name);

    /// <summary>Removes the <see cref="Folder"/> of a process that was killed, and no other kind of folder.</summary>
    public static void DeleteOrphaned(string folder)
    {
        bool isOurs = Path.GetFullPath(folder).StartsWith(Path.Combine(Path.GetTempPath(), Prefix), StringComparison.Ordinal);

        // All orphans delete at once, and each can trip over the others.
        for (int attempt = 0; isOurs && attempt < 10 && Directory.Exists(folder); attempt++)
        {
            Protocol.Files.JobPaths.TryDelete(folder);
        }
    }

    public static void DeleteAll()
    {
        lock (_gate)
        {
            try
            {
                _folder?.Delete(recursive: true);
            }
            catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
            {
                Terminal.Warn($"Could not remove {_folder!.FullName}: {exception.Message}");
            }

            _folder = null;
        }
    }
}
