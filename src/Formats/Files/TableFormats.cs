namespace BspGraph.Formats.Files;

/// <summary>
/// Delta Lake, Iceberg and Hudi keep the files of deleted and rewritten rows beside the live ones, and only a log tells them
/// apart.
/// </summary>
internal static class TableFormats
{
    /// <returns>Some of <paramref name="present"/>, the files in and below the folder: a log cannot lead elsewhere.</returns>
    public static List<string> LiveFiles(string folder, string name, List<string> present) =>
        DeltaLog.IsIn(folder) ? DeltaLog.LiveFiles(folder, name, present)
        : HudiTimeline.Governs(folder) ? HudiTimeline.LiveFiles(folder, name, present)
        : IcebergSnapshot.IsIn(folder) ? IcebergSnapshot.LiveFiles(folder, name, present)
        : present;

    /// <summary>For a partition's folder, or a table's <c>data</c>: the table, whose log speaks of all its files.</summary>
    public static string? TableAbove(string path)
    {
        for (var folder = new DirectoryInfo(path); folder.Name == "data" || folder.Name.Contains('='); folder = folder.Parent!)
        {
            if (DeltaLog.IsIn(folder.Parent!.FullName) || IcebergSnapshot.IsIn(folder.Parent.FullName))
            {
                return folder.Parent.FullName;
            }
        }

        return null;
    }

    /// <summary>A link could lead out of the folder to which a worker confines its jobs.</summary>
    public static bool IsPlainFile(string path) =>
        new FileInfo(path) is { Exists: true, LinkTarget: null, Directory.LinkTarget: null };

    public static InputException Refusal(string name, string table) =>
        new($"{name}: it belongs to {table}. Export the table's current rows as plain Parquet.");
}
