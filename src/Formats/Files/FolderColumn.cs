namespace BspGraph.Formats.Files;

/// <summary>
/// A column that Hive, Spark and pandas keep in a folder's name, as <c>user=7</c>, and not in the files below it.
/// </summary>
internal sealed record FolderColumn(string Name, string Value)
{
    private const string Null = "__HIVE_DEFAULT_PARTITION__";

    /// <summary>The columns in a file's path below the input's folder.</summary>
    public static FolderColumn[] In(string relativePath)
    {
        var columns = new List<FolderColumn>();
        foreach (string folder in relativePath.Split(Path.DirectorySeparatorChar)[..^1])
        {
            if (folder.Split('=', 2) is [not "" and var name, var value])
            {
                columns.Add(new(Uri.UnescapeDataString(name), value == Null ? "" : Uri.UnescapeDataString(value)));
            }
        }

        return [.. columns];
    }
}
