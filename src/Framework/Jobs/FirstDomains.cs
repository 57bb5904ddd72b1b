using BspGraph.Exchange;

namespace BspGraph.Jobs;

/// <summary>
/// A resumed job may run on other workers, but its checkpoints fit only the partition that it first had. So the domains of the
/// first attempt are kept beside the checkpoints.
/// </summary>
internal static class FirstDomains
{
    private const string FileName = "domains.txt";
    private const string Header = "bspgraph domains 1";

    /// <summary>Each rank's domain in the job's first attempt. All ranks call this together.</summary>
    public static IReadOnlyList<string> Recall(RankSetup setup, Peers peers) =>
        peers.Concatenate(peers.Rank == 0 ? ReadOrWrite(setup, peers.Size) : []);

    private static string[] ReadOrWrite(RankSetup setup, int ranks)
    {
        string[] domains = [.. Enumerable.Range(0, ranks).Select(rank => setup.Domains.ElementAtOrDefault(rank) ?? "")];
        if (setup.CheckpointFolder is not { } folder)
        {
            return domains;
        }

        string path = Path.Combine(folder, FileName);
        try
        {
            if (File.Exists(path) && File.ReadAllLines(path) is [Header, .. var first] && first.Length == ranks)
            {
                return Array.ConvertAll(first, Uri.UnescapeDataString);
            }

            Directory.CreateDirectory(folder);
            File.WriteAllLines(path, [Header, .. domains.Select(Uri.EscapeDataString)]);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // Checkpoints know their partition, so at worst a resumed job starts over.
            setup.Listener.Warn($"The workers' domains could not be kept for a recovery: {failure.Message}");
        }

        return domains;
    }
}
