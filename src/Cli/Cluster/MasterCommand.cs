using System.CommandLine;
using BspGraph.Master;
using BspGraph.Protocol.Hosting;

namespace BspGraph.Cli.Cluster;

internal static class MasterCommand
{
    private const string DefaultListen = "127.0.0.1:7070";
    private const string Recovery = "Recovery";
    private const string Limits = "Limits";

    public static Command Create()
    {
        var command = new Command("master", "Run a cluster's master, which queues jobs and recovers them.");
        var flags = new ServiceFlags(command)
            .Add("--listen", "HOST:PORT", $"Where clients and workers reach it. Default: {DefaultListen}.")
            .Add("--state-dir", "DIR", "Keep jobs and results here, across restarts. Default: a temporary folder.")
            .Add("--data-dir", "DIR", "The data folder of workers that name none.")
            .AddCommon()
            .Add("--allow-plugin-upload", null, "Let clients send plug-ins, and so run any code on the workers.", "Security")
            .Add("--checkpoint-dir", "DIR", "Storage shared with the workers. Default: in the state folder.", Recovery)
            .Add("--worker-timeout", "SECONDS", "Give up a worker that is silent for so long. Default: 10.", Recovery)
            .Add("--replacement-wait", "SECONDS", "Wait so long for a lost worker's replacement. Default: 10.", Recovery)
            .Add("--max-retries", "N", "Fail a job that loses a worker or a link more often. Default: 8.", Recovery)
            .Add("--max-queue", "N", "The most jobs that may wait or run. Default: 100.", Limits)
            .Add("--max-upload", "SIZE", "The most that one job may upload. Default: 4Gi.", Limits)
            .Add("--keep-jobs", "N", "How many ended jobs to keep, with their results. Default: 200.", Limits);
        command.SetAction(parse =>
        {
            flags.Bind(parse);
            Serve(Read(flags));
        });
        return command;
    }

    private static MasterOptions Read(ServiceFlags flags)
    {
        var defaults = new MasterOptions { StateFolder = flags.FullPath("--state-dir") ?? ScratchFiles.NewPath("state") };
        return defaults with
        {
            Service = flags.Settings(DefaultListen),
            Durable = flags.Text("--state-dir") is not null,
            DataFolder = flags.FullPath("--data-dir"),
            CheckpointFolder = flags.FullPath("--checkpoint-dir") ?? Path.Combine(defaults.StateFolder, "checkpoints"),
            AllowPluginUpload = flags.Switch("--allow-plugin-upload"),
            WorkerTimeout = flags.Seconds("--worker-timeout", 1) ?? defaults.WorkerTimeout,
            ReplacementWait = flags.Seconds("--replacement-wait", 0) ?? defaults.ReplacementWait,
            MaxRetries = flags.Integer("--max-retries", 0, 1000) ?? defaults.MaxRetries,
            MaxQueue = flags.Integer("--max-queue", 1, 10_000) ?? defaults.MaxQueue,
            MaxUploadBytes = flags.Bytes("--max-upload") ?? defaults.MaxUploadBytes,
            KeepJobs = flags.Integer("--keep-jobs", 1, 10_000) ?? defaults.KeepJobs,
        };
    }

    private static void Serve(MasterOptions options)
    {
        using var ports = new Ports(options.Service);
        var master = MasterHost.StartAsync(options, ports).GetAwaiter().GetResult();
        Interrupt.Token.WaitHandle.WaitOne();
        master.DisposeAsync().AsTask().GetAwaiter().GetResult();
    }
}
