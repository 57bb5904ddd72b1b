namespace BspGraph.Formats.Files;

/// <summary>The files that make up an input: one, or the parts in a folder as Spark and Hadoop write them.</summary>
internal static class PartFiles
{
    /// <returns>At least one file, in name order, without the empty parts.</returns>
    public static List<InputFile> Find(string path, string name, Opening opening)
    {
        if (!Directory.Exists(path))
        {
            return [new InputFile(path, name, opening)];
        }

        // Spark leaves a file of no bytes for a task without rows, even under a compressor's extension.
        var paths = Paths(path, name);
        var parts = paths.FindAll(part => new FileInfo(part) is not { LinkTarget: null, Length: 0 })
            .ConvertAll(part => Open(path, name, part, opening));
        if (parts.Find(part => Kind(part) != Kind(parts[0])) is { } stranger)
        {
            throw new InputException(
                $"{name}: {parts[0].Name} and {stranger.Name} do not look like parts of one graph. "
                    + "Name one file, or move the other.");
        }

        var filled = parts.FindAll(part => part.Head.Length > 0);
        return filled.Count > 0 ? filled : [parts.Count > 0 ? parts[0] : new InputFile(paths[0], name, opening)];
    }

    /// <summary>Opens one of the <see cref="Paths"/> of <paramref name="path"/>.</summary>
    public static InputFile Open(string path, string name, string part, Opening opening)
    {
        string below = Path.GetRelativePath(path, part);
        return part == path
            ? new InputFile(part, name, opening)
            : new InputFile(part, Path.Combine(name, below), opening) { FolderColumns = FolderColumn.In(below) };
    }

    public static List<string> Paths(string path, string name)
    {
        if (!Directory.Exists(path))
        {
            return [path];
        }

        var paths = Collect(path, name, depth: 0);
        if (TableFormats.TableAbove(path) is { } table)
        {
            var live = Collect(table, name, depth: 0).ToHashSet();
            paths.RemoveAll(part => !live.Contains(Path.GetFullPath(part)));
        }

        paths.Sort(StringComparer.Ordinal);
        return paths.Count > 0
            ? paths
            : throw new InputException($"{name}: the folder holds no part files. Name a graph file, or a folder of its parts.");
    }

    // Parts may be numbered in their extension: edges.txt.001.
    private static string Kind(InputFile part) => part.Extension.TrimEnd("0123456789".ToCharArray());

    private static bool IsColumnFolder(string name, string path) =>
        name[0] == '_' && name.Contains('=') && Directory.Exists(path);

    private static List<string> Collect(string folder, string name, int depth)
    {
        if (depth > 16)
        {
            throw new InputException($"{name}: its folders nest more than 16 deep. Check for a link that leads back up.");
        }

        try
        {
            var paths = new List<string>();
            foreach (string entry in Directory.GetFileSystemEntries(folder))
            {
                // Markers and checksums: _SUCCESS, _temporary/, .part-00000.crc.
                if (Path.GetFileName(entry) is ['_' or '.', ..] and var hidden && !IsColumnFolder(hidden, entry))
                {
                    continue;
                }

                if (Directory.Exists(entry))
                {
                    paths.AddRange(Collect(entry, name, depth + 1));
                }
                else
                {
                    paths.Add(entry);
                }
            }

            return TableFormats.LiveFiles(folder, name, paths);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{name}: the folder cannot be listed. {error.Message}", error);
        }
    }
}
