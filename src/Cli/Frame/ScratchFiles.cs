namespace BspGraph.Cli;

/// <summary>Files that last as long as the command, in a folder that only this user can read.</summary>
internal static class ScratchFiles
{
    private static readonly object _gate = new();
    private static DirectoryInfo? _folder;

    /// <summary>A path at which no file exists yet, and which ends in <paramref name="name"/>.</summary>
    public static string NewPath(string name)
    {
        lock (_gate)
        {
            _folder ??= Directory.CreateTempSubdirectory("bspgraph-");
            return Path.Combine(_folder.CreateSubdirectory(Path.GetRandomFileName()).FullName, name);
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
