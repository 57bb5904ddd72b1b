namespace BspGraph.Formats.Files;

/// <summary>The files that make up an input: one, or the parts in a folder as Spark and Hadoop write them.</summary>
internal static class PartFiles
{
    /// <returns>At least one file, in name order, without the empty parts.</returns>
    public static List<InputFile> Find(string path, string name, string? encoding)
    {
        if (!Directory.Exists(path))
        {
            return [new InputFile(path, name, encoding)];
        }

        // Spark leaves a file of no bytes for a task without rows, even under a compressor's extension.
        var paths = Paths(path, name);
        var parts = paths.FindAll(part => new FileInfo(part) is not { LinkTarget: null, Length: 0 })
            .ConvertAll(part => new InputFile(part, Path.Combine(name, Path.GetRelativePath(path, part)), encoding));
        if (parts.Find(part => Kind(part) != Kind(parts[0])) is { } stranger)
        {
            throw new InputException(
                $"{name}: {parts[0].Name} and {stranger.Name} do not look like parts of one graph. "
                    + "Name one file, or move the other.");
        }

        var filled = parts.FindAll(part => part.Head.Length > 0);
        return filled.Count > 0 ? filled : [parts.Count > 0 ? parts[0] : new InputFile(paths[0], name, encoding)];
    }

    public static List<string> Paths(string path, string name)
    {
        if (!Directory.Exists(path))
        {
            return [path];
        }

        var paths = new List<string>();
        Collect(path, name, paths, depth: 0);
        paths.Sort(StringComparer.Ordinal);
        return paths.Count > 0
            ? paths
            : throw new InputException($"{name}: the folder holds no part files. Name a graph file, or a folder of its parts.");
    }

    // Parts may be numbered in their extension: edges.txt.001.
    private static string Kind(InputFile part) => part.Extension.TrimEnd("0123456789".ToCharArray());

    private static void Collect(string folder, string name, List<string> paths, int depth)
    {
        if (depth > 16)
        {
            throw new InputException($"{name}: its folders nest more than 16 deep. Check for a link that leads back up.");
        }

        try
        {
            foreach (string entry in Directory.GetFileSystemEntries(folder))
            {
                // Markers and checksums: _SUCCESS, _temporary/, .part-00000.crc.
                if (Path.GetFileName(entry)[0] is '_' or '.')
                {
                    continue;
                }

                if (Directory.Exists(entry))
                {
                    Collect(entry, name, paths, depth + 1);
                }
                else
                {
                    paths.Add(entry);
                }
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{name}: the folder cannot be listed. {error.Message}", error);
        }
    }
}
