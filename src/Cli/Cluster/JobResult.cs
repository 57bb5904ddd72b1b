using System.CommandLine;
using BspGraph.Formats;
using BspGraph.Jobs;
using BspGraph.Protocol.Client;

namespace BspGraph.Cli.Cluster;

/// <summary><c>jobs result</c>: writes one run of a job as <c>run</c> would have.</summary>
internal sealed class JobResult(Command command)
{
    private readonly ResultOptions _results = new(command);
    private readonly Option<string> _run = command.AddFlag("--run", "N", "Which run of a job with several, from 1.");

    public void Run(ParseResult parse, MasterClient master, string id)
    {
        var (output, summary) = _results.Bind(parse);
        var status = master.Get(id, Interrupt.Token);
        var job = new JobSpec
        {
            Graph = new GraphSpec(status.Graph),
            Tasks = [.. status.Tasks.Select(task => new TaskSpec(task.Program) { Seed = task.Seed })],
        };
        long run = job.Tasks.Count switch
        {
            0 => throw new InputException($"Job {id} ran no program, so it has no result."),
            1 => parse.GetInteger(_run, 1, 1) ?? 1,
            int runs => parse.GetInteger(_run, 1, runs)
                ?? throw new InputException($"Job {id} has {runs} runs. Choose one with --run N."),
        };

        RunSummary result;
        using (var listener = new Listener(job, (int)run - 1, output))
        {
            new JobFollower(master, id, listener, Interrupt.Token).Run();
            result = listener.Result!;
        }

        status = master.Get(id, Interrupt.Token);
        result = result with { TotalSeconds = ((status.EndedAt - status.StartedAt) / 1000.0) + result.WriteSeconds };
        summary?.Write(json => SummaryJson.WriteRun(json, result));
        Terminal.Print(ShortReport.Of(result, output));
    }

    private sealed class Listener(JobSpec job, int wanted, string? output) : ConsoleListener(job)
    {
        private readonly TaskSpec _task = job.Tasks[wanted];
        private ExportedGraph? _graph;

        public RunSummary? Result { get; private set; }

        // Its rows stay on the master, so they can be read later.
        public override void GraphExported(ExportedGraph graph) => _graph = graph;

        public override void TaskFinished(int task, TaskReport report, IEnumerable<Table> rows)
        {
            base.TaskFinished(task, report, rows);
            if (task == wanted)
            {
                double start = Terminal.Seconds;
                if (output is not null)
                {
                    ShowActivity(output == "-" ? null : "writing " + output);
                    Write(output, rows);
                }

                Result = new RunSummary(_task, Facts, report, LoadSeconds, Terminal.Seconds - start, 0);
            }
        }

        private void Write(string path, IEnumerable<Table> rows)
        {
            if (rows is Table[] { Length: 0 })
            {
                throw new InputException(
                    "The job kept no rows, since it was run with neither -o nor --detach. Run it again with one.");
            }

            using var graph = !ResultFile.NeedsGraph(path) ? null : _graph?.Open() ?? throw new InputException(
                $"{path} needs the graph's edges, which the job did not keep. Fetch a .tsv, or submit the job with -o {path}.");
            ResultFile.Write(path, rows, graph, Interrupt.Token);
        }
    }
}
