using BspGraph.Cli.Reports;
using BspGraph.Cli.Scoring;
using BspGraph.Programs.Scores;

namespace BspGraph.Cli.Comparing;

/// <summary>All that <c>compare</c> found out.</summary>
internal sealed record Comparison
{
    public required string GraphName { get; init; }

    public required GraphFacts Facts { get; init; }

    public required NamedCover? Truth { get; init; }

    public required IReadOnlyList<Contender> Contenders { get; init; }

    /// <summary>Null if FluidC did not run.</summary>
    public required FluidCount? FluidCount { get; init; }

    /// <summary>The numbers of workers that were timed, rising; empty unless there were several.</summary>
    public IReadOnlyList<int> WorkerCounts { get; init; } = [];

    /// <summary>Such as "one process of 8 threads".</summary>
    public required string Placement { get; init; }

    public int Runs => Contenders[0].Runs.Count;

    /// <summary>The truth and how the runs were made, in a line.</summary>
    public string Conditions =>
        (Truth is null
            ? "no truth"
            : $"truth: {Page.ShortName(Truth.Name)}, {Quantity.Count(Truth.Cover.Count, "community", "communities")}")
        + $" · {Quantity.Count(Runs, "seed", "seeds")} · {Placement}";

    /// <summary>NMI for two partitions, and otherwise overlapping NMI.</summary>
    public static double Agreement(Cover one, Cover other) =>
        PartitionAgreement.Of(one, other)?.Nmi ?? OverlappingNmi.Of(one, other);
}

/// <summary>One program's runs.</summary>
/// <param name="Series">Its name and colour.</param>
/// <param name="Runs">By seed.</param>
/// <param name="Typical">The run of median modularity, which stands for the program in the charts.</param>
/// <param name="Cover">That run's communities.</param>
/// <param name="Stability">The mean agreement of the other runs with it; null if there are none.</param>
internal sealed record Contender(Series Series, IReadOnlyList<ScoredRun> Runs, ScoredRun Typical, Cover Cover, double? Stability)
{
    public string Name => Series.Name;

    /// <summary>For each of <see cref="Comparison.WorkerCounts"/>.</summary>
    public IReadOnlyList<ScalingPoint> Scaling { get; init; } = [];

    public Spread? SpreadOf(Func<ScoredRun, double?> figure) => Spread.Of(Runs.Select(figure));

    public double MedianOf(Func<ScoredRun, double> figure) => SpreadOf(run => figure(run))!.Value.Median;
}

internal sealed record ScoredRun(RunSummary Summary, Scorecard Scores)
{
    public RunReport Report => Summary.Report.Run;
}

/// <summary>A program's median time on a number of workers, set against its time on the fewest.</summary>
internal sealed record ScalingPoint(int Workers, double Seconds, double SpeedUp, double Efficiency);

/// <summary>FluidC's k, and where it came from: <c>option</c>, <c>truth</c> or <c>louvain</c>.</summary>
internal sealed record FluidCount(long K, string Source)
{
    public string Sentence => $"FluidC's k is {Quantity.Count(K)}, " + Source switch
    {
        "option" => "from --k.",
        "truth" => "the number of true communities. The other programs are not told that.",
        _ => "the number of communities that Louvain found. Set it with --k.",
    };
}
