using BspGraph.Engine;

namespace BspGraph.Cli.Reports;

/// <summary>A bar for each worker, split into its compute, exchange and wait times.</summary>
internal static class TimeBars
{
    private static readonly (Series Series, Func<WorkerTimes, double> Seconds)[] Activities =
    [
        (Series.Numbered("compute", 0), times => times.Compute),
        (Series.Numbered("exchange", 1), times => times.Exchange),
        (new Series("wait", "idle"), times => times.Wait),
    ];

    public static Html Of(IReadOnlyList<WorkerTimes> workers)
    {
        static double Total(WorkerTimes times) => Activities.Sum(activity => activity.Seconds(times));
        double longest = Math.Max(1e-9, workers.Max(Total));
        Html Part(Series series, double seconds) => Html.Of($"""
            <i class="{series.Class}" style="width:{100 * seconds / longest}%" title="{series.Name} {Brief.Time(seconds)}"></i>
            """);
        IEnumerable<Html> bars = workers.Select((times, index) => Html.Of($"""
            <span>{index}</span><div>{Activities.Select(activity => Part(activity.Series, activity.Seconds(times)))}</div>
            <span>{Brief.Time(Total(times))}</span>
            """));
        return Html.Of($"""<div class="bars" style="--cells:{workers.Count}">{bars}</div>""")
            + Page.Legend(Activities.Select(activity => activity.Series));
    }
}
