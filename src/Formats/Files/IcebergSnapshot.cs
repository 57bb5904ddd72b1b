using System.Globalization;
using BspGraph.Formats.Documents;

namespace BspGraph.Formats.Files;

/// <summary>
/// Iceberg lists its live files in Avro, which is not read. But a snapshot states their number and size, and where those are the
/// folder's, no file is dead.
/// </summary>
internal static class IcebergSnapshot
{
    private const string Folder = "metadata", Versions = "*.metadata.json*";

    public static bool IsIn(string table) => Path.Combine(table, Folder) is var metadata && Directory.Exists(metadata)
        && Directory.EnumerateFiles(metadata, Versions).Any();

    public static List<string> LiveFiles(string table, string name, List<string> present)
    {
        string metadata = Path.Combine(table, Folder) + Path.DirectorySeparatorChar;
        var data = present.FindAll(path => !path.StartsWith(metadata, StringComparison.Ordinal));
        string latest = Directory.GetFiles(metadata, Versions).Where(path => Path.GetFileName(path)[0] != '.')
            .Order(StringComparer.Ordinal).DefaultIfEmpty(metadata).MaxBy(VersionOf)!;
        bool allLive = false;
        if (TableFormats.IsPlainFile(latest))
        {
            JsonValues.Read(new InputFile(latest, $"{name} (Apache Iceberg metadata)"), (state, _) =>
            {
                string? current = state.Member("current-snapshot-id").Text();
                var summary = state.Member("snapshots").Items()
                    .FirstOrDefault(snapshot => snapshot.Member("snapshot-id").Text() == current).Member("summary");
                bool Says(string key, long total) => summary.Member(key).Text() == total.ToString(CultureInfo.InvariantCulture);

                allLive = Says("total-data-files", data.Count) && Says("total-delete-files", 0)
                    && Says("total-files-size", data.Sum(path => new FileInfo(path).Length));
            });
        }

        return allLive
            ? data
            : throw TableFormats.Refusal(name, "an Apache Iceberg table whose folder may keep deleted rows too");
    }

    /// <summary>From <c>v3.metadata.json</c> or <c>00003-UUID.metadata.json</c>.</summary>
    private static long VersionOf(string path) =>
        long.TryParse(Path.GetFileName(path).TrimStart('v').Split('-', '.')[0], out long version) ? version : -1;
}
