using System.Text.Json;
using BspGraph.Formats.Documents;

namespace BspGraph.Formats.Files;

/// <summary>Replays a Delta Lake table's commits, to find the files that hold its current rows.</summary>
internal static class DeltaLog
{
    public const string Folder = "_delta_log";

    /// <summary>
    /// The reader features that change neither which rows are live nor what the columns are called, unless used.
    /// </summary>
    private static readonly string[] _harmless = ["deletionVectors", "columnMapping", "timestampNtz", "vacuumProtocolCheck"];

    /// <returns>Some of <paramref name="present"/>: a log cannot lead to a file elsewhere.</returns>
    public static List<string> LiveFiles(string table, string name, List<string> present)
    {
        InputException Refusal(string reason) => new($"{name}: it holds a Delta Lake table {reason}. {TableFormats.Mend}");

        var live = new HashSet<string>();
        var commits = Directory.GetFiles(Path.Combine(table, Folder), "*.json")
            .Where(path => long.TryParse(Path.GetFileNameWithoutExtension(path), out _)).Order(StringComparer.Ordinal).ToList();
        for (int version = 0; version < Math.Max(1, commits.Count); version++)
        {
            // A link could lead out of the folder to which a worker confines its jobs.
            if (version == commits.Count || Path.GetFileName(commits[version]) != $"{version:D20}.json"
                || new FileInfo(commits[version]) is not { LinkTarget: null, Directory.LinkTarget: null })
            {
                throw Refusal($"whose log lacks the commit {version}, and its checkpoints are not read");
            }

            List<string> added = [];
            JsonValues.Read(new InputFile(commits[version], $"{name} (Delta Lake commit {version})"), (action, _) =>
            {
                if (UnreadFeature(action) is { } feature)
                {
                    throw Refusal($"that uses {Text.Wording.Plain(feature)}");
                }

                added.AddRange(PathOf(action, "add") is { } path ? [path] : []);
                live.Remove(PathOf(action, "remove") ?? "");
            });
            live.UnionWith(added);
        }

        var found =
            present.FindAll(path => live.Contains(Path.GetRelativePath(table, path).Replace(Path.DirectorySeparatorChar, '/')));
        return found.Count == live.Count ? found : throw Refusal($"that lacks {live.Count - found.Count} of its files");
    }

    private static string? PathOf(JsonElement action, string kind) =>
        action.Member(kind).Member("path").Text() is { } path ? Uri.UnescapeDataString(path) : null;

    private static string? UnreadFeature(JsonElement action) =>
        action.Member("add").Member("deletionVector").Text() is not null ? "deletion vectors"
        : action.Member("metaData").Member("configuration").Member("delta.columnMapping.mode").Text() is not (null or "none")
            ? "column mapping"
        : action.Member("protocol").Member("readerFeatures").Items().Select(feature => feature.Text())
            .FirstOrDefault(feature => !_harmless.Contains(feature));
}
