using System.CommandLine;
using BspGraph.Protocol.Client;
using BspGraph.Protocol.V1;
using BspGraph.Protocol.Wire;

namespace BspGraph.Cli.Cluster;

internal static class JobsCommand
{
    private const string JsonHelp = "Print JSON, for scripts.";

    public static Command Create() => new("jobs", "List, show, fetch and cancel the jobs of a cluster.")
    {
        List(), Show(), Logs(), Result(), Cancel(),
    };

    private static Command List()
    {
        var command = new Command("list", "List the jobs, oldest first, and the workers.");
        var connect = AddMasterFlags(command);
        var json = command.AddSwitch("--json", JsonHelp);
        command.SetAction(parse =>
        {
            using var master = connect(parse);
            var cluster = master.Describe(Interrupt.Token);
            Terminal.Print(parse.Has(json) ? cluster.ToJson() : JobText.Overview(cluster));
        });
        return command;
    }

    private static Command Show()
    {
        var command = new Command("show", "Show where a job stands.");
        var json = command.AddSwitch("--json", JsonHelp);
        return WithJob(command, (parse, master, id) =>
        {
            var job = master.Get(id, Interrupt.Token);
            Terminal.Print(parse.Has(json) ? job.ToJson() : JobText.Details(job));
        });
    }

    private static Command Logs()
    {
        var command = new Command("logs", "Print a job's history: attempts, checkpoints, warnings and traces.");
        var follow = command.AddSwitch("--follow", "Keep printing until the job ends.");
        return WithJob(command, (parse, master, id) =>
        {
            IReadOnlyList<TaskLabel> tasks = master.Get(id, Interrupt.Token).Tasks;
            foreach (var update in master.Watch(id, parse.Has(follow), Interrupt.Token).Where(update => update.Event is not null))
            {
                Terminal.Print(JobText.Line(update.Event, tasks));
            }
        });
    }

    private static Command Result()
    {
        var command = new Command("result", "Wait for a job, and fetch its result. Ctrl-C leaves the job running.");
        var fetch = new JobResult(command);
        return WithJob(command, fetch.Run);
    }

    private static Command Cancel() => WithJob(new Command("cancel", "End a job that is queued or running."), (_, master, id) =>
    {
        var job = master.Cancel(id, Interrupt.Token);
        Terminal.Print(job.State == JobState.Cancelled
            ? $"Job {id} is cancelled."
            : $"Job {id} had already ended: {JobText.State(job.State)}.");
    });

    private static Command WithJob(Command command, Action<ParseResult, MasterClient, string> action)
    {
        var id = new Argument<string>("JOB") { Description = "The job's id, as 'jobs list' shows it." };
        command.Arguments.Add(id);
        var connect = AddMasterFlags(command);
        command.SetAction(parse =>
        {
            using var master = connect(parse);
            action(parse, master, parse.GetRequiredValue(id));
        });
        return command;
    }

    private static Func<ParseResult, MasterClient> AddMasterFlags(Command command)
    {
        var master = command.AddFlag("--master", "URL", "The cluster. Default: BSPGRAPH_MASTER.");
        var token = command.AddFlag("--token-file", "FILE", "A file with the cluster's token. Default: BSPGRAPH_TOKEN.");
        var authority = command.AddFlag(
            "--tls-ca", "FILE", "Trust only these PEM authorities. Default: BSPGRAPH_TLS_CA, or the system's.");
        return parse => ClusterAccess.Connect(
            parse.GetText(master) ?? Environment.GetEnvironmentVariable("BSPGRAPH_MASTER")
                ?? throw new InputException("Name the cluster with --master URL, or in BSPGRAPH_MASTER."),
            parse.GetText(token),
            parse.GetText(authority));
    }
}
