using BspGraph.Cli.Reports;
using BspGraph.Programs.Scores;

namespace BspGraph.Cli.Comparing;

/// <summary>The charts of a comparison's report, each as a card.</summary>
internal sealed class ComparisonCharts(Comparison comparison)
{
    private static readonly PlotSize Full = new(360, 250);
    private static readonly PlotSize Flat = new(360, 180);
    private static readonly Series Linear = Series.Truth with { Name = "linear" };

    private IReadOnlyList<Contender> Contenders => comparison.Contenders;

    private IEnumerable<Series> Programs => Contenders.Select(contender => contender.Series);

    public IEnumerable<Html> Quality()
    {
        if (comparison.Truth is not null)
        {
            yield return TimeAgainst("F1", run => run.Scores.Truth!.F1);
            yield return Ranked("precision", "How pure each true community's best match is.", match => match.Precision);
            yield return Ranked("recall", "How complete that match is.", match => match.Recall);
        }

        yield return TimeAgainst("modularity", run => run.Scores.Structure.Modularity);
        yield return Sizes();
        yield return Agreement();
    }

    public IEnumerable<Html> Convergence()
    {
        foreach (Contender contender in Contenders)
        {
            Html chart = ConvergenceChart.ActiveVertices(contender.Series, contender.Typical.Summary, Flat);
            yield return Page.Card(contender.Series.Key, ConvergenceChart.Outcome(contender.Typical.Report), chart);
        }

        Curve[] courses =
        [
            .. Contenders.Select(one => ConvergenceChart.Course(one.Series, one.Typical.Summary, "modularity"))
                .Where(course => course.Varies),
        ];
        if (courses.Length > 0)
        {
            Html chart = ConvergenceChart.Figure("modularity", courses, Flat with { Height = Flat.Height - 24 });
            Html legend = Page.Legend(courses.Select(course => course.Series));
            yield return Page.Card("Modularity on the way", "For the programs that track it", chart + legend);
        }
    }

    public IEnumerable<Html> Scaling()
    {
        IReadOnlyList<int> counts = comparison.WorkerCounts;
        ScalingPoint[] linear = [.. counts.Select(count => new ScalingPoint(count, 0, (double)count / counts[0], 1))];
        Html Chart(string heading, string caption, Func<ScalingPoint, double> figure, Func<double, string> format)
        {
            Curve CurveOf(Series series, IEnumerable<ScalingPoint> points) =>
                new(series, [.. points.Select(point => (point.Workers, figure(point)))]);
            Curve[] curves = [.. Contenders.Select(one => CurveOf(one.Series, one.Scaling)), CurveOf(Linear, linear)];
            Axis values = Axis.Linear("", curves.SelectMany(curve => curve.Ys), format: format);
            return Lines(heading, caption, Axis.Linear("workers", [counts[^1]], leastStep: 1), values, curves);
        }

        string fewest = Quantity.Count(counts[0], "worker", "workers");
        yield return Chart("Speed-up", $"Against {fewest}.", point => point.SpeedUp, value => Brief.Short(value) + "x");
        yield return Chart("Efficiency", "The share of a linear speed-up.", point => point.Efficiency, Brief.Percent);
    }

    private static Html Lines(string heading, string caption, Axis x, Axis y, IReadOnlyList<Curve> curves) => Page.Card(
        heading, caption, new Plot(x, y, Full).With(curves).ToHtml(heading) + Page.Legend(curves.Select(curve => curve.Series)));

    private Html TimeAgainst(string name, Func<ScoredRun, double> quality)
    {
        static double Seconds(ScoredRun run) => run.Report.ComputeSeconds;
        string Tooltip(string which, (double X, double Y) point) =>
            $"{which}: {Brief.Time(point.X)}, {name} {Brief.Score(point.Y)}";

        ScoredRun[] runs = [.. Contenders.SelectMany(contender => contender.Runs)];
        Axis time = Axis.Log("compute time", runs.Select(Seconds), Brief.Time);
        var plot = new Plot(time, Axis.Linear(name, runs.Select(quality)), Full);
        foreach (Contender contender in Contenders)
        {
            foreach (ScoredRun run in contender.Runs)
            {
                (double, double) point = (Seconds(run), quality(run));
                plot.Dot(contender.Series, point, Tooltip($"{contender.Name}, seed {run.Summary.Task.Seed}", point));
            }

            (double, double) median = (contender.MedianOf(Seconds), contender.MedianOf(quality));
            plot.NamedDot(contender.Series, median, Tooltip(contender.Name, median));
        }

        string heading = $"Time against {name}";
        string caption = "Up and to the left is better." + (comparison.Runs > 1 ? " Small dots are seeds." : "");
        return Page.Card(heading, caption, plot.ToHtml(heading) + Page.Legend(Programs));
    }

    private Html Ranked(string name, string caption, Func<Match, double> score)
    {
        double count = comparison.Truth!.Cover.Count;
        Curve Steps(Contender contender)
        {
            IEnumerable<double> rising = contender.Typical.Scores.Truth!.Matches.Select(score).Order();
            var corners = rising.SelectMany((value, rank) => new[] { (rank / count, value), ((rank + 1) / count, value) });
            return new Curve(contender.Series, [.. corners]);
        }

        Axis ranks = Axis.Linear("true communities, from worst to best", [1], format: Brief.Percent);
        return Lines($"Ranked {name}", caption, ranks, Axis.Linear(name, [1]), [.. Contenders.Select(Steps)]);
    }

    private Html Sizes()
    {
        static Curve ByRank(Series series, Cover cover) =>
            new(series, [.. cover.FallingSizes().Select((size, rank) => (rank + 1, size))]);

        List<Curve> curves = [.. Contenders.Select(contender => ByRank(contender.Series, contender.Cover))];
        if (comparison.Truth is { } truth)
        {
            curves.Add(ByRank(Series.Truth, truth.Cover));
        }

        Axis ranks = Axis.Log("rank", curves.SelectMany(curve => curve.Xs));
        Axis sizes = Axis.Log("vertices", curves.SelectMany(curve => curve.Ys));
        return Lines("Community sizes", "From the largest to the smallest.", ranks, sizes, curves);
    }

    private Html Agreement()
    {
        var cells = new HeatCell[Contenders.Count, Contenders.Count];
        for (int row = 0; row < Contenders.Count; row++)
        {
            for (int column = 0; column <= row; column++)
            {
                (Contender one, Contender other) = (Contenders[row], Contenders[column]);
                double? value = row == column ? one.Stability : Comparison.Agreement(one.Cover, other.Cover);
                string pair = row == column ? $"{one.Name} with other seeds" : $"{one.Name} and {other.Name}";
                string mark = one.Cover.Overlaps || other.Cover.Overlaps ? "*" : "";
                cells[row, column] = cells[column, row] = value is { } nmi
                    ? new HeatCell(nmi, FormattableString.Invariant($"{nmi:F2}{mark}"), $"{pair}: {Brief.Score(nmi)}")
                    : new HeatCell(0, "", "One run only");
            }
        }

        string caption = "NMI between programs" + (comparison.Runs > 1 ? "; on the diagonal, between seeds." : ".")
            + (Contenders.Any(contender => contender.Cover.Overlaps) ? " A star marks overlapping NMI, which is stricter." : "");
        Html map = HeatMap.Of([.. Programs.Select(series => series.Name)], (row, column) => cells[row, column]);
        return Page.Card("Agreement", caption, map);
    }
}
