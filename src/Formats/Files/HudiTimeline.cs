namespace BspGraph.Formats.Files;

/// <summary>
/// Hudi names a file <c>GROUP_WRITER_INSTANT.parquet</c>, and of each group the last one that was committed is live.
/// </summary>
internal static class HudiTimeline
{
    /// <summary>How the columns start that Hudi puts before a table's own.</summary>
    public const string OwnColumns = "_hoodie_";

    private const string Folder = ".hoodie";

    /// <summary>Whether it is a table's folder or a partition's.</summary>
    public static bool Governs(string folder) => Directory.EnumerateFileSystemEntries(folder)
        .Any(entry => Path.GetFileName(entry) is var marker
            && (marker == Folder || marker.StartsWith(".hoodie_partition_metadata", StringComparison.Ordinal)));

    public static List<string> LiveFiles(string folder, string name, List<string> present)
    {
        InputException Refusal(string reason) => TableFormats.Refusal(name, $"an Apache Hudi table {reason}");

        // INSTANT.commit, since Hudi 1.0 INSTANT_END.commit. Until it is complete it ends in .requested or .inflight.
        var actions = ActionsAbove(folder).ConvertAll(file => (Instant: file.Split('.', '_')[0], Kind: Path.GetExtension(file)));
        var commits = actions.Where(action => action.Kind is ".commit" or ".deltacommit")
            .Select(action => action.Instant).ToHashSet();
        if (commits.Count == 0 || actions.Exists(action => action.Kind == ".replacecommit"))
        {
            throw Refusal(commits.Count == 0 ? "whose timeline is missing" : "in which groups of files were replaced");
        }

        if (Directory.EnumerateFiles(folder, ".*.log.*").Any())
        {
            throw Refusal("whose changes are still in log files");
        }

        // What is older than the timeline was archived, which happens only to whole commits.
        string oldest = actions.Select(action => action.Instant).Min(StringComparer.Ordinal)!;
        return
        [
            .. present.Select(path => Path.GetFileNameWithoutExtension(path).Split('_') is [.. var group, _, var instant]
                    && group.Length > 0 && instant.All(char.IsAsciiDigit)
                    ? (Path: path, Group: (Path.GetDirectoryName(path), string.Join('_', group)), Instant: instant)
                    : throw Refusal($"but for {Text.Wording.Quote(Path.GetFileName(path))}, which is not named as its files are"))
                .Where(file => commits.Contains(file.Instant) || string.CompareOrdinal(file.Instant, oldest) < 0)
                .GroupBy(file => file.Group)
                .Select(versions => versions.MaxBy(file => file.Instant + file.Path, StringComparer.Ordinal).Path),
        ];
    }

    private static List<string> ActionsAbove(string folder)
    {
        var table = new DirectoryInfo(folder);
        while (table.Parent is not null && !Directory.Exists(Path.Combine(table.FullName, Folder)))
        {
            table = table.Parent;
        }

        string[] places = [Path.Combine(table.FullName, Folder), Path.Combine(table.FullName, Folder, "timeline")];
        return [.. places.Where(Directory.Exists).SelectMany(Directory.GetFiles).Select(path => Path.GetFileName(path))
            .Where(file => char.IsAsciiDigit(file[0]))];
    }
}
