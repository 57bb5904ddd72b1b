using System.Diagnostics;

namespace BspGraph.Benchmarks;

/// <summary>Runs one job under faults, and holds its result against that of the same job run embedded and left alone.</summary>
internal sealed class ChaosRun(Product product, WorkFolder folder, ChaosCluster cluster, TimeSpan patience)
{
    private readonly Dictionary<string, (byte[] Bytes, double Seconds)> _references = [];

    /// <summary>The faults that struck a job while the master had it as running, and whether it then had to recover.</summary>
    public List<(Fault Fault, bool Recovered)> Struck { get; } = [];

    public int DamagedCheckpointsFound { get; private set; }

    /// <summary>The client's messages in the last job.</summary>
    public string ClientLog { get; private set; } = "";

    /// <summary>Returns the job's recoveries.</summary>
    /// <exception cref="ChaosFinding">It hung, failed or gave other bytes.</exception>
    public int Execute(ChaosJob job, IEnumerable<Fault> faults, Random random)
    {
        (byte[] expected, double seconds) = Reference(job);
        Require(cluster.Settle(patience), "Hang: the workers did not all rejoin and become idle.");
        string result = folder.PathOf("result.tsv");
        File.Delete(result);
        string? earlier = cluster.NewestJob()?.Id;
        using Service client = cluster.StartClient([.. job.Run, .. job.Placement, "-o", result]);
        try
        {
            foreach (Fault fault in faults)
            {
                // Most faults wait for the supersteps, and the others meet the job as it prepares or loads. The embedded run's
                // time is a guess at this one's. A fault that comes too late is not counted.
                bool early = random.Next(4) == 0;
                Await(client, earlier, view => view.IsRunning
                    && (fault.NeedsCheckpoint ? view.Checkpoints > 0 : early || view.IsComputing));
                client.WaitForExit(TimeSpan.FromSeconds(random.NextDouble() * seconds / 4));
                if (Await(client, earlier, view => view.IsRunning) is not { } before)
                {
                    break;
                }

                fault.Strike(cluster, random);
                Struck.Add((fault, false));
                JobView after = Await(client, earlier, view => view.IsRunning) ?? Ended();
                Struck[^1] = (fault, after.Recoveries > before.Recoveries);
            }

            Await(client, earlier, _ => false);
            Require(client.WaitForExit(patience), "Hang: the job has ended, and its client has not.");

            // This waits for the last of its messages.
            client.Kill();
            Require(client.ExitCode == 0, $"Failed: the client ended with exit code {client.ExitCode}.");
            byte[] found = File.ReadAllBytes(result);
            Require(found.AsSpan().SequenceEqual(expected), "Wrong result: it differs from the embedded run's.");
            Node? dead = Array.Find(cluster.Nodes, node => !node.Service.IsRunning);
            Require(dead is null, $"Failed: {dead?.Service.Name} ended by itself.");
            string[] refusals = [.. client.Log.Split('\n').Where(line => line.Contains(".ckpt", StringComparison.Ordinal))];
            Require(
                !refusals.Any(line => line.Contains("belongs to another", StringComparison.Ordinal)),
                "Failed: the job did not know its own checkpoint.");
            DamagedCheckpointsFound += refusals.Count(line => line.Contains("is damaged", StringComparison.Ordinal));
            return Ended().Recoveries;
        }
        finally
        {
            ClientLog = client.Log;
        }
    }

    private static void Require(bool condition, string finding)
    {
        if (!condition)
        {
            throw new ChaosFinding(finding);
        }
    }

    /// <summary>Null once the job has ended. A slow machine is no hang: only a job that makes no progress is.</summary>
    private JobView? Await(Service client, string? earlier, Func<JobView, bool> condition)
    {
        (string? last, var standstill) = (null, Stopwatch.StartNew());
        for (; client.IsRunning; Thread.Sleep(40))
        {
            if (cluster.NewestJob() is { } job && job.Id != earlier)
            {
                if (job.HasEnded || condition(job))
                {
                    return job.HasEnded ? null : job;
                }

                (last, standstill) = (job.Text, job.Text == last ? standstill : Stopwatch.StartNew());
            }

            Require(standstill.Elapsed < patience, $"Hang: the job has stood still for {patience.TotalSeconds} s.\n{last}");
        }

        return null;
    }

    // The last fault may have left the master still starting.
    private JobView Ended()
    {
        for (var clock = Stopwatch.StartNew(); clock.Elapsed < patience; Thread.Sleep(100))
        {
            if (cluster.NewestJob() is { } job)
            {
                return job;
            }
        }

        throw new ChaosFinding("Hang: the master does not answer, or has lost the job.");
    }

    private (byte[] Bytes, double Seconds) Reference(ChaosJob job)
    {
        if (!_references.TryGetValue(job.Run[1], out var reference))
        {
            string path = folder.PathOf("reference.tsv");
            Summary summary = product.Run([.. job.Run, "--threads", "1", "-o", path]);
            _references[job.Run[1]] = reference = (File.ReadAllBytes(path), summary.WallSeconds);
        }

        return reference;
    }
}
