using System.CommandLine;
using BspGraph.Protocol.Hosting;
using BspGraph.Worker;
using Microsoft.Extensions.Logging;

namespace BspGraph.Cli.Cluster;

internal static class WorkerCommand
{
    private const string DefaultListen = "127.0.0.1:0";
    private const string Resources = "Resources";

    public static Command Create()
    {
        var command = new Command("worker", "Run a cluster's worker, which joins a master and computes its share of each job.");
        var flags = new ServiceFlags(command)
            .Add("--master", "URL", "The master to join. The worker waits for it, and rejoins when it restarts.")
            .Add("--listen", "HOST:PORT", "Where other workers reach it. Default: a free port on loopback.")
            .Add("--advertise", "HOST[:PORT]", "The address to give other workers, if it is not the one that the master sees.")
            .Add("--name", "NAME", "Its name in logs and lists. Default: the host's name and the port.")
            .Add("--domain", "zone/rack/node", "Where it stands, for partitioners that keep traffic near.")
            .Add("--data-dir", "DIR", "The only folder in which jobs may name files. Default: the master's.")
            .Add("--checkpoint-dir", "DIR", "Where the master's checkpoint folder is mounted. Default: at the same path.")
            .Add("--plugin-dir", "DIR", "A folder of the plug-ins that jobs may use, each in a folder of its own or not.")
            .AddCommon()
            .Add("--tls-ca", "FILE", "Trust only these PEM authorities. Default: the system's.", "Security")
            .Add("--tls-name", "NAME", "The name in other workers' certificates. Default: their addresses.", "Security")
            .Add("--threads", "N", "Default: all cores.", Resources)
            .Add("--memory", "SIZE", "Refuse jobs that would need more. Default: the container's or the machine's.", Resources)
            .Add("--drain-time", "SECONDS", "How long a running job may go on after SIGTERM. Default: 20.", Resources);
        var plugins = new PluginOption(command);
        var parent = command.AddFlag(new Option<string>(LocalWorkers.Flag) { Hidden = true });
        command.SetAction(parse =>
        {
            string? parentFolder = parse.GetText(parent);
            if (parentFolder is not null)
            {
                LocalWorkers.FollowParent(parentFolder);
            }

            // A local worker is set up by its parent alone, whatever the user's environment says about services.
            flags.Bind(parse, useEnvironment: parentFolder is null);
            Serve(Read(flags, [.. plugins.Bind(parse).Plugins.Select(plugin => plugin.Path)], parentFolder));
        });
        return command;
    }

    private static WorkerOptions Read(ServiceFlags flags, string[] plugins, string? parentFolder)
    {
        var service = flags.Settings(DefaultListen, parentFolder is null ? LogLevel.Information : LogLevel.None);
        var defaults = new WorkerOptions
        {
            Master = new Dialer(service.Token, service.Tls).ParseAddress(
                flags.Text("--master") ?? throw new InputException("A worker needs --master URL, or BSPGRAPH_MASTER.")),
            ScratchFolder = parentFolder is null
                ? ScratchFiles.NewPath("worker")
                : Path.Combine(parentFolder, Path.GetRandomFileName()),
        };
        return defaults with
        {
            Service = service,
            Local = parentFolder is not null,
            Advertise = flags.Text("--advertise"),
            Name = flags.Text("--name"),
            Domain = flags.Text("--domain") ?? "",
            DataFolder = flags.ExistingFolder("--data-dir"),
            CheckpointFolder = flags.FullPath("--checkpoint-dir"),
            PluginFolder = flags.ExistingFolder("--plugin-dir"),
            Plugins = plugins,
            PeerTlsName = flags.Text("--tls-name"),
            Threads = flags.Integer("--threads", 1, RunnerOptions.MaxThreads) ?? defaults.Threads,
            MemoryBytes = flags.Bytes("--memory") ?? defaults.MemoryBytes,
            DrainTime = flags.Seconds("--drain-time", 0) ?? defaults.DrainTime,
        };
    }

    private static void Serve(WorkerOptions options)
    {
        // Ctrl-C reaches a local worker too, but its parent decides when it ends.
        Interrupt.Grace = Timeout.InfiniteTimeSpan;
        WorkerHost.RunAsync(options, new WorkerCatalog(), options.Local ? CancellationToken.None : Interrupt.Token)
            .GetAwaiter().GetResult();
    }
}
