using System.CommandLine;
using BspGraph.Exchange;
using BspGraph.Jobs;
using BspGraph.Partitioning;

namespace BspGraph.Cli.Planning;

/// <summary><c>bspgraph plan GRAPH --workers N</c>: what a run would cost on workers that need not exist.</summary>
internal sealed class PlanCommand
{
    private const string Cluster = "The cluster";
    private const double DefaultNsPerEdge = 2;

    private readonly Command _command =
        new("plan", "Predict the memory, traffic and time of a run on N workers, without starting them.");
    private readonly GraphOptions _graph;
    private readonly SummaryOption _summary;
    private readonly Option<string> _partitioner;
    private readonly PartitionOption _partition;
    private readonly SavePartitionOption _savePartition;
    private readonly Option<string> _scheme;
    private readonly Option<string> _valueBytes;
    private readonly Option<bool> _estimate;
    private readonly Option<string> _threads;
    private readonly Option<string> _workers;
    private readonly Option<string> _latency;
    private readonly Option<string> _msPerMib;
    private readonly Option<string> _nsPerEdge;
    private readonly Option<string> _domains;

    private PlanCommand()
    {
        _workers = _command.AddFlag(
            "--workers", "N", $"The number of workers, up to {RunnerOptions.MaxWorkers}. Required.", Cluster);
        _latency = _command.AddFlag(
            "--latency-ms", "T", $"A batch's latency, from calibrate. Default: {Network.Cloud.LatencyMs}.", Cluster);
        _msPerMib = _command.AddFlag(
            "--ms-per-mib", "T", $"The time per MiB, from calibrate. Default: {Network.Cloud.MsPerMib}.", Cluster);
        _nsPerEdge = _command.AddFlag(
            "--ns-per-edge", "T", $"A worker's compute time per vertex and per end of an edge. Default: {DefaultNsPerEdge}.",
            Cluster);
        _domains = _command.AddFlag("--domains", "LIST", "Each worker's zone/rack/node, separated by commas.", Cluster);
        _graph = new GraphOptions(_command);
        _summary = new SummaryOption(_command);
        _partitioner = _command.AddFlag("--partitioner", "P", $"Plan only for one of {string.Join(", ", Partitioners.Names)}.");
        _partition = new PartitionOption(_command);
        _savePartition = new SavePartitionOption(_command);
        _scheme = _command.AddFlag("--scheme", "S", $"Plan only for one of {string.Join(", ", Schemes.Names)}.");
        _valueBytes = _command.AddFlag("--value-bytes", "N", "The size of the value that each vertex publishes. Default: 8.");
        _estimate = _command.AddSwitch("--estimate", "Do not load the graph: estimate from a guess at its size.");
        _threads = _command.AddFlag("--threads", "N", "Threads for loading and partitioning here. Default: all cores.");
        _command.AddHelpFooter(() => $"""
            For a graph that is too large to load here, give its counts as GRAPH.

            Examples:
              bspgraph plan graph.txt --workers 64
              bspgraph plan graph.txt --workers 8 --latency-ms 0.1 --ms-per-mib 2 --partitioner hash --summary -
              bspgraph plan {GraphSize.Example} --workers 32
            """);
        _command.SetAction(Run);
    }

    public static Command Create() => new PlanCommand()._command;

    private static Plan Load(GraphSpec spec, string? partitioner, PlannedPartitions partitions, Premises premises, int? threads)
    {
        spec = spec with { Load = spec.Load with { CountsMentions = true } };
        using var loaded = WholeGraph.Load(spec, new RunnerChoice(threads, null, null, null));
        using var display = new ProgressDisplay();
        Plan plan = Plan.Of(loaded.Graph, partitions.NamesFor(partitioner), Assign, premises);
        display.Show(null);
        partitions.Save(loaded.Graph, plan.Recommended.Partitioner);
        return plan;

        int[] Assign(string name)
        {
            display.Show("partitioning by " + name);
            return partitions.Assign(loaded.Graph, name, premises, threads ?? Environment.ProcessorCount);
        }
    }

    private void Run(ParseResult parse)
    {
        Premises premises = ReadPremises(parse);
        string? partitioner = parse.GetChoice(_partitioner, [.. Partitioners.Names]);
        int? threads = (int?)parse.GetInteger(_threads, 1, RunnerOptions.MaxThreads);
        bool estimates = parse.Has(_estimate) || GraphSize.IsDescription(_graph.LocationOf(parse));
        if (estimates && partitioner is not (null or "hash"))
        {
            throw new InputException(
                $"What {partitioner} gives depends on the edges, so an estimate covers only --partitioner hash.");
        }

        SummaryFile? summary = _summary.Bind(parse);
        GraphSpec spec = _graph.Bind(parse);
        var partitions = new PlannedPartitions(_partition.Read(parse, _partitioner), _savePartition.Bind(parse));
        if (estimates && partitions.NeedsGraph)
        {
            throw new InputException("An estimate knows no vertices, so it takes neither --partition nor --save-partition.");
        }

        Plan plan = estimates
            ? Plan.Estimate(GraphSize.Of(spec), premises)
            : Load(spec, partitioner, partitions, premises, threads);
        Terminal.Print(PlanText.Describe(plan));
        summary?.Write(json => PlanJson.Write(json, plan));
    }

    private Premises ReadPremises(ParseResult parse)
    {
        int workers = (int?)parse.GetInteger(_workers, 1, RunnerOptions.MaxWorkers)
            ?? throw new InputException("plan needs --workers N, the number of workers to plan for.");
        string[] domains = parse.GetText(_domains)?.Split(',', StringSplitOptions.TrimEntries) ?? [];
        if (domains.Length != 0 && domains.Length != workers)
        {
            throw new InputException($"--domains needs one path for each of the {workers} workers, and has {domains.Length}.");
        }

        // The master numbers its workers in this order, and a saved partition must fit them.
        Array.Sort(domains, StringComparer.Ordinal);
        return new Premises(
            workers,
            new Network(
                parse.GetAmount(_latency) ?? Network.Cloud.LatencyMs, parse.GetAmount(_msPerMib) ?? Network.Cloud.MsPerMib),
            (int)(parse.GetInteger(_valueBytes, 1, 512) ?? sizeof(double)),
            parse.GetAmount(_nsPerEdge) ?? DefaultNsPerEdge,
            domains,
            parse.GetChoice(_scheme, [.. Schemes.Names]) is { } scheme ? [scheme] : Schemes.Names);
    }
}
