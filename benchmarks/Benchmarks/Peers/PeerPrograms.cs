namespace BspGraph.Benchmarks;

/// <summary>Runs the peers' executables, and reads their reports.</summary>
internal static class PeerPrograms
{
    /// <summary>
    /// GVE-Louvain, GVE-Leiden or GVE-LPA, built for one repetition. Its last line of figures is the method's own.
    /// </summary>
    public static Sample Gve(string executable, string matrixMarketFile)
    {
        // Unbuffered lines show when loading ends, so that the peer is not charged for scoring its result.
        var run = Execution.Of("stdbuf", "-oL", executable, matrixMarketFile, "1", "0");
        double load = run.Lines.First(line => line.Text.Contains("order:", StringComparison.Ordinal)).Seconds;
        double compute = run.Number(@"\{([\d.]+)ms,") / 1000;
        return new Sample(compute, load + compute, run.Number(@"(-?[\d.]+) modularity"));
    }

    /// <summary>libgrape-lite's <c>run_app</c>.</summary>
    public static Sample Grape(string executable, string edges, string vertices, WorkFolder folder, params string[] arguments)
    {
        var run = Execution.Of(executable, [
            "--efile", edges, "--vfile", vertices, "--out_prefix", folder.PathOf("grape"), "--app_concurrency", "2",
                .. arguments]);
        return new Sample(run.Number(@"run algorithm: ([\d.e-]+) sec"), run.Seconds);
    }
}
