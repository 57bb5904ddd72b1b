using System.CommandLine;
using System.Text.Json;
using BspGraph.Exchange;
using BspGraph.Jobs;

namespace BspGraph.Cli.Planning;

/// <summary><c>bspgraph calibrate</c>: the latency and time per byte between real workers, for <c>plan</c>.</summary>
internal static class CalibrateCommand
{
    public static Command Create()
    {
        var command = new Command("calibrate", "Measure the latency and the time per byte between workers, for plan.");
        var summaryOption = new SummaryOption(command);
        var runner = new RunnerOptions(command);
        command.AddHelpFooter(() => """
            Examples:
              bspgraph calibrate --master http://head:7070
              bspgraph calibrate --workers 2
            """);
        command.SetAction(parse =>
        {
            SummaryFile? summary = summaryOption.Bind(parse);
            RunnerChoice where = runner.Read(parse);
            if (where.IsEmbedded || where.Workers == 1)
            {
                throw new InputException(
                    "calibrate needs at least 2 workers. Give --master URL, or --workers 2 to measure loopback.");
            }

            TaskReport report = Measure(where);
            RoundTrip[] trips = RoundTrips.Of(report.Run, report.Workers.Count);
            RoundTrip[][] pairs = [.. trips.GroupBy(trip => (trip.From, trip.To), (_, ofPair) => ofPair.ToArray())];
            var network = Network.Fit(trips);
            Terminal.Print(Describe(network, trips, pairs));
            summary?.Write(json => WriteSummary(json, report.Workers.Count, network, pairs));
        });
        return command;
    }

    private static TaskReport Measure(RunnerChoice where)
    {
        // Every job has a graph, so this one has the smallest.
        var job = new JobSpec
        {
            Graph = new GraphSpec("rgg:n=1") { DisplayName = "the workers" },
            Tasks = [new TaskSpec(RoundTrips.Name) { WantsRows = false }],
            Settings = new() { CheckpointEvery = 0 },
        };
        using var listener = new Listener(job);
        where.CreateRunner(new ProgramCatalog([])).Run(job, listener, Interrupt.Token);
        return listener.Report!;
    }

    private static string Describe(Network network, RoundTrip[] trips, RoundTrip[][] pairs)
    {
        string table = TextLayout.Table(
        [
            ["batch", "round trip", "fitted"],
            .. trips.GroupBy(trip => trip.Bytes).Select(ofLength => new[]
            {
                Quantity.Bytes(ofLength.Key),
                Brief.Time(ofLength.Select(trip => trip.Seconds).Order().ElementAt(pairs.Length / 2)),
                Brief.Time(2 * network.SecondsFor(1, ofLength.Key)),
            }),
        ]);
        Network[] fits = Array.ConvertAll(pairs, Network.Fit);
        string Range(Func<Network, double> figure) =>
            pairs.Length == 1 ? "" : $" ({fits.Min(figure):F3} to {fits.Max(figure):F3} over {pairs.Length} pairs of workers)";

        return $"""
            {table}

            latency   {network.LatencyMs:F3} ms{Range(fit => fit.LatencyMs)}
            transfer  {network.MsPerMib:F3} ms per MiB{Range(fit => fit.MsPerMib)}

            Next: bspgraph plan GRAPH --workers N --latency-ms {network.LatencyMs:F3} --ms-per-mib {network.MsPerMib:F3}
            """;
    }

    private static void WriteSummary(Utf8JsonWriter json, int workers, Network network, RoundTrip[][] pairs)
    {
        json.WriteNumber("workers", workers);
        PlanJson.WriteNetwork(json, network);
        SummaryJson.WriteObjects(json, "pairs", pairs, WritePair);
    }

    private static void WritePair(Utf8JsonWriter json, RoundTrip[] trips)
    {
        json.WriteNumber("from", trips[0].From);
        json.WriteNumber("to", trips[0].To);
        PlanJson.WriteNetwork(json, Network.Fit(trips));
        SummaryJson.WriteObjects(json, "round_trips", trips, static (json, trip) =>
        {
            json.WriteNumber("bytes", trip.Bytes);
            json.WriteNumber("seconds", trip.Seconds);
        });
    }

    private sealed class Listener(JobSpec job) : ConsoleListener(job)
    {
        public TaskReport? Report { get; private set; }

        public override void TaskFinished(int task, TaskReport report, IEnumerable<Table> rows) => Report = report;
    }
}
