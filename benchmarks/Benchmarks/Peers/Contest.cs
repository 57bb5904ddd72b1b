namespace BspGraph.Benchmarks;

/// <summary>One run of one contestant.</summary>
/// <param name="Compute">Seconds from the loaded graph to the final values.</param>
/// <param name="Whole">Seconds from the start of the process to its result.</param>
/// <param name="Modularity">NaN if it has none.</param>
/// <param name="PeakBytesPerEdge">NaN if it is not known.</param>
internal sealed record Sample(double Compute, double Whole, double Modularity = double.NaN, double PeakBytesPerEdge = double.NaN);

/// <summary>Runs contestants in turn, round after round, so that a machine that drifts slows them all alike.</summary>
internal sealed class Contest
{
    private readonly List<(string Name, Func<Sample> Run, List<Sample> Samples)> _contestants = [];

    public void Enter(string name, Func<Sample> run) => _contestants.Add((name, run, []));

    public void Run(string graph, int rounds)
    {
        for (int round = 0; round < rounds; round++)
        {
            _contestants.ForEach(contestant => contestant.Samples.Add(contestant.Run()));
        }

        foreach ((string name, _, _) in _contestants)
        {
            Sample median = MedianOf(name)!;
            MarkdownTable.Row(
                graph, name, Show(median.Compute, "F3"), Show(median.Whole, "F2"), Show(median.Modularity, "F4"),
                    Show(median.PeakBytesPerEdge, "F1"));
        }
    }

    /// <summary>Null if nobody of that name took part.</summary>
    public Sample? MedianOf(string name) => _contestants.Find(contestant => contestant.Name == name).Samples is { } samples
        ? new Sample(
            samples.Select(sample => sample.Compute).Median(),
            samples.Select(sample => sample.Whole).Median(),
            samples.Select(sample => sample.Modularity).Median(),
            samples.Select(sample => sample.PeakBytesPerEdge).Median())
        : null;

    private static string Show(double value, string format) => double.IsNaN(value) ? "" : value.ToString(format, null);
}
