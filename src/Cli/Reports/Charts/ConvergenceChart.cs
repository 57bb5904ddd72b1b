namespace BspGraph.Cli.Reports;

/// <summary>The course of a run, superstep by superstep.</summary>
internal static class ConvergenceChart
{
    public static Html ActiveVertices(Series series, RunSummary run, PlotSize size)
    {
        var curve = new Curve(series, [.. run.Report.History.Select(step => (step.Superstep, step.ActiveVertices))]);
        var plot = new Plot(Supersteps(curve.Xs), Axis.Log("active vertices", [1, run.Facts.Vertices]), size);
        plot.Area(curve);
        return plot.ToHtml($"Active vertices in each superstep of {series.Name}");
    }

    /// <summary>The figure's value after each superstep by which the program had reported it.</summary>
    public static Curve Course(Series series, RunSummary run, string figure) => new(
        series,
        [
            .. from step in run.Report.History
               let value = step.Figures.GetValueOrDefault(figure, double.NaN)
               where double.IsFinite(value)
               select (step.Superstep, value),
        ]);

    public static Html Figure(string figure, IReadOnlyList<Curve> courses, PlotSize size)
    {
        Axis values = Axis.Linear(figure, courses.SelectMany(course => course.Ys));
        var plot = new Plot(Supersteps(courses.SelectMany(course => course.Xs)), values, size);
        return plot.With(courses).ToHtml($"{figure} after each superstep");
    }

    public static string Outcome(RunReport run) =>
        $"{(run.Converged ? "Converged" : "Stopped by a cap")} after {Quantity.Count(run.Supersteps, "superstep", "supersteps")}";

    private static Axis Supersteps(IEnumerable<double> supersteps) => Axis.Linear("superstep", supersteps, leastStep: 1);
}
