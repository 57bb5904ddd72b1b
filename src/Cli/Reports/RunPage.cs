using BspGraph.Jobs;

namespace BspGraph.Cli.Reports;

/// <summary>The report of one run: who sent how much to whom, and where each worker's time went.</summary>
internal sealed class RunPage(RunSummary run)
{
    private static readonly PlotSize ChartSize = new(360, 200);

    private RunReport Report => run.Report.Run;

    private IReadOnlyList<WorkerReport> Workers => run.Report.Workers;

    public static void Write(string path, JobSpec job, RunSummary run, string command)
    {
        int workers = run.Report.Workers.Count;
        string processes =
            $"{Quantity.Count(workers, "worker", "workers")} of {Quantity.Count(run.Threads, "thread", "threads")}";
        string engine = $", partitioner {(job.Partition is null ? job.Partitioner : "given")}, scheme {job.Settings.Scheme}";
        string conditions = $"{Quantity.Graph(run.Facts)} · {processes}{(workers > 1 ? engine : "")} · seed {run.Task.Seed}";
        string graph = job.Graph.Name;
        Page.Write(path, $"A run of {run.Task.Program}", Page.ShortName(graph), conditions, new RunPage(run).Body(), command);
    }

    private Html Body() =>
        Page.Grid("tiles", Tiles())
        + Page.Remarks(
            Report.Converged ? [] : ["A cap ended the run before it converged."], Remarks.With(run.Facts, Report.Notes))
        + Page.Section("traffic", "Traffic and time", "In the supersteps; loading and results are not counted.", TrafficAndTime())
        + Page.Section("workers", "Workers", "A mirror is a local copy of another worker's vertex.", Table())
        + Page.Section("convergence", "Convergence", ConvergenceChart.Outcome(Report) + ".", Page.Grid("charts", Convergence()));

    private IEnumerable<Html> Tiles()
    {
        static Html Tile(string label, string value, string detail) => Page.Tile(label, Html.Of($"{value}"), detail);
        string recoveries = run.Report.Recoveries == 0
            ? ""
            : ", " + Quantity.Count(run.Report.Recoveries, "recovery", "recoveries");
        double bytesPerSuperstep = (double)run.NetworkBytes / Math.Max(1, Report.Supersteps);
        return
        [
            Tile("Compute", Brief.Time(Report.ComputeSeconds), $"after {Brief.Time(run.LoadSeconds)} of loading"),
            Tile("Supersteps", Quantity.Count(Report.Supersteps), $"{Brief.Short(Report.Messages)} messages{recoveries}"),
            Tile("Network", Quantity.Bytes(run.NetworkBytes), $"{Quantity.Bytes(bytesPerSuperstep)} a superstep"),
            Tile("Memory", Quantity.Bytes(run.PeakBytes), "the largest worker's peak"),
            .. Report.Figures.Select(figure => Tile(figure.Key, Quantity.Figure(figure.Value), $"from {run.Task.Program}")),
        ];
    }

    private Html TrafficAndTime()
    {
        long most = Workers.Max(worker => worker.SentBytes.DefaultIfEmpty().Max());
        HeatCell Cell(int from, int to)
        {
            long bytes = Workers[from].SentBytes.ElementAtOrDefault(to);
            string batches = Quantity.Count(Workers[from].SentBatches.ElementAtOrDefault(to), "batch", "batches");
            string tooltip = $"{from} → {to}: {Quantity.Count(bytes, "byte", "bytes")} in {batches}";
            string text = from == to && bytes == 0 ? "" : Quantity.Bytes(bytes);
            return new HeatCell((double)bytes / Math.Max(1, most), text, tooltip);
        }

        string caption = Workers.Count == 1 ? "One worker sends nothing. Run with --workers N to see the traffic."
            : most == 0 && run.NetworkBytes > 0 ? "All of it went through the master: see the table below."
            : $"From the row's worker to the column's, {Quantity.Bytes(most)} at most. Point at a cell for its batches.";
        Html map = Workers.Count == 1 ? Html.Empty : HeatMap.Of([.. Workers.Select((_, index) => $"{index}")], Cell);
        Html bars = TimeBars.Of([.. Workers.Select(worker => worker.Times)]);
        return Page.Grid(
            "wide",
            Page.Card("Bytes between workers", caption, map),
            Page.Card("Each worker's time", "Those that wait least hold the others up.", bars));
    }

    private Html Table()
    {
        List<(string Heading, Func<WorkerReport, string> Text)> columns =
        [
            ("Vertices", worker => Quantity.Count(worker.Vertices)),
            ("Edge ends", worker => Quantity.Count(worker.Edges)),
            ("Mirrors", worker => Quantity.Count(worker.Mirrors)),
            ("Compute", worker => Brief.Time(worker.Times.Compute)),
            ("Exchange", worker => Brief.Time(worker.Times.Exchange)),
            ("Wait", worker => Brief.Time(worker.Times.Wait)),
            ("Sent", worker => Quantity.Bytes(worker.SentBytes.Sum())),
            ("Batches", worker => Quantity.Count(worker.SentBatches.Sum())),
            ("Memory", worker => Quantity.Bytes(worker.PeakBytes)),
        ];
        if (Workers.Any(worker => worker.MasterBytes > 0))
        {
            columns.Add(("Through the master", worker => Quantity.Bytes(worker.MasterBytes)));
        }

        IEnumerable<Html> Cells(WorkerReport worker) => columns.Select(column => Html.Of($"<td>{column.Text(worker)}</td>"));
        return Page.Table(
            "Workers",
            columns.Select(column => column.Heading).Prepend("Worker").Select(heading => Html.Of($"{heading}")),
            Workers.Select((worker, index) => Html.Of($"""<tr><th scope="row">{index}</th>{Cells(worker)}</tr>""")));
    }

    private IEnumerable<Html> Convergence()
    {
        Series series = Series.Numbered(run.Task.Program, 0);
        Html active = ConvergenceChart.ActiveVertices(series, run, ChartSize);
        yield return Page.Card("Active vertices", "Those that ran in each superstep.", active);
        foreach (string figure in Report.Figures.Keys)
        {
            if (ConvergenceChart.Course(series, run, figure) is { Varies: true } course)
            {
                yield return Page.Card(figure, "As reported on the way.", ConvergenceChart.Figure(figure, [course], ChartSize));
            }
        }
    }
}
