using System.Security.Cryptography;
using BspGraph.Jobs;
using BspGraph.Master;
using BspGraph.Protocol;
using BspGraph.Protocol.Client;
using BspGraph.Protocol.Files;
using BspGraph.Protocol.Hosting;

namespace BspGraph.Cli.Cluster;

/// <summary>
/// Runs a job on a cluster that lasts for one run: <c>--workers N</c>. The master is a part of this process, and it and the
/// workers are the same as the services.
/// </summary>
internal sealed class LocalRunner(int workers, int? threads, ProgramCatalog programs) : IJobRunner
{
    public void Run(JobSpec job, IJobListener listener, CancellationToken cancellation)
    {
        string folder = ScratchFiles.NewPath("cluster");
        var service = new ServiceSettings { Token = RandomNumberGenerator.GetHexString(64) };
        var options = new MasterOptions
        {
            Service = service,
            StateFolder = Path.Combine(folder, "state"),
            CheckpointFolder = job.Settings.CheckpointEvery > 0 ? Path.Combine(folder, "checkpoints") : null,
            Durable = false,
            MaxUploadBytes = long.MaxValue,
            ReplacementWait = TimeSpan.Zero,

            // A dead process is noticed at once. Silence here more likely means a machine that is overloaded or swapping.
            WorkerTimeout = TimeSpan.FromSeconds(30),
        };

        // The workers start up while the master does.
        using var ports = new Ports(service);
        using var processes = new LocalWorkers(workers, threads, ports.Address, service.Token, programs.Plugins);
        var master = MasterHost.StartAsync(options, ports).GetAwaiter().GetResult();
        try
        {
            using var client = new MasterClient(
                new Dialer(service.Token, service.Tls) { Timeout = TimeSpan.FromMinutes(2) }, ports.Address);
            using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
            var stranded = WatchAsync(processes, master, stop);
            try
            {
                string id = JobPackage.ForLocalWorkers(job, programs, workers).Submit(client, stop.Token);
                new JobFollower(client, id, listener, stop.Token).Run();
            }
            catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
            {
                throw new ClusterException(stranded.GetAwaiter().GetResult());
            }
        }
        finally
        {
            processes.Dispose();
            master.DisposeAsync().AsTask().GetAwaiter().GetResult();
            JobPaths.TryDelete(folder);
        }
    }

    /// <summary>A job that has started resumes on the survivors. Otherwise it would wait for workers that never come.</summary>
    private static async Task<string> WatchAsync(LocalWorkers processes, MasterHost master, CancellationTokenSource stop)
    {
        string reason = "";
        await foreach (var exit in Task.WhenEach(processes.Exits).WithCancellation(stop.Token))
        {
            reason = await exit;
            if (master.Snapshot().Jobs.All(job => job.Epoch == 0))
            {
                break;
            }
        }

        if (master.Snapshot().Jobs is not [{ EndedAt: not 0 }])
        {
            await stop.CancelAsync();
        }

        return reason + " The job cannot go on.";
    }
}
