namespace BspGraph.Formats.Files;

/// <summary>
/// Delta Lake, Iceberg and Hudi keep the files of deleted and rewritten rows beside the live ones, and only a log tells them
/// apart.
/// </summary>
internal static class TableFormats
{
    public const string Mend = "Export the table's current rows as plain Parquet.";

    /// <summary>
    /// Leaves only the live ones of <paramref name="paths"/> from <paramref name="first"/> on, the folder's files.
    /// </summary>
    public static void RemoveDeadFiles(string folder, string name, List<string> paths, int first)
    {
        if (Directory.Exists(Path.Combine(folder, DeltaLog.Folder)))
        {
            var live = DeltaLog.LiveFiles(folder, name, paths[first..]);
            paths.RemoveRange(first, paths.Count - first);
            paths.AddRange(live);
        }
        else if (FormatOf(folder) is { } format)
        {
            throw new InputException($"{name}: it holds {format} table, whose folder keeps deleted rows too. {Mend}");
        }
    }

    /// <summary>Refuses a partition's folder, or a table's <c>data</c>, whose log lies further up.</summary>
    public static void RefusePartOfTable(string path, string name)
    {
        for (var folder = new DirectoryInfo(path); folder.Name == "data" || folder.Name.Contains('='); folder = folder.Parent!)
        {
            if (FormatOf(folder.Parent!.FullName) is { } format)
            {
                throw new InputException($"{name}: it is part of {format} table, whose folders keep deleted rows too. {Mend}");
            }
        }
    }

    private static string? FormatOf(string folder) =>
        Directory.Exists(Path.Combine(folder, DeltaLog.Folder)) ? "a Delta Lake"
        : Directory.Exists(Path.Combine(folder, ".hoodie")) || File.Exists(Path.Combine(folder, ".hoodie_partition_metadata"))
            ? "an Apache Hudi"
        : Path.Combine(folder, "metadata") is var metadata && Directory.Exists(metadata)
            && Directory.EnumerateFiles(metadata, "*.metadata.json*").Any() ? "an Apache Iceberg"
        : null;
}
