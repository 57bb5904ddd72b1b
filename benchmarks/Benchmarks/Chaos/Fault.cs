using BspGraph.Tests;

namespace BspGraph.Benchmarks;

/// <summary>A kind of trouble. It strikes, lasts a random while, and is undone as a supervisor or an operator would.</summary>
internal sealed record Fault(string Name, Action<ChaosCluster, Random> Strike)
{
    private static readonly TimeSpan _drainPatience = TimeSpan.FromMinutes(1);

    public static Fault[] All { get; } =
    [
        new("kill a worker", (cluster, random) => Kill(random, Victims(cluster, random)[0])),
        new("kill two workers", (cluster, random) => Kill(random, Victims(cluster, random)[..2])),
        new("kill the master", (cluster, random) => Kill(random, cluster.Master)),
        new("kill everything", (cluster, random) => Kill(random, cluster.Nodes)),
        new("drain a worker", (cluster, random) => Drain(Victims(cluster, random)[0].Service)),
        new("freeze a worker", (cluster, random) => Freeze(random, Victims(cluster, random)[0].Service)),
        new("freeze the master", (cluster, random) => Freeze(random, cluster.Master.Service)),
        new("kill a worker and damage a checkpoint", KillAndDamage) { NeedsCheckpoint = true },
        new("cut two workers apart", (cluster, random) => Cut(random, BothWays(Hosts(Victims(cluster, random)[..2])))),
        new("cut one direction between two workers", (cluster, random) =>
            Cut(random, BothWays(Hosts(Victims(cluster, random)[..2]))[..1])),
        new("cut a worker from the master", (cluster, random) =>
            Cut(random, BothWays(Hosts([Victims(cluster, random)[0], cluster.Master])))),
        new("cut a worker from all", (cluster, random) =>
            Cut(random, BothWays(Hosts([.. Victims(cluster, random), cluster.Master])))),
        new("cut the master from all", (cluster, random) => Cut(random, BothWays([.. Hosts(cluster.Nodes), cluster.ClientHost]))),
    ];

    public bool NeedsCheckpoint { get; init; }

    private static Node[] Victims(ChaosCluster cluster, Random random)
    {
        Node[] workers = [.. cluster.Workers];
        random.Shuffle(workers);
        return workers;
    }

    private static VirtualHost[] Hosts(Node[] nodes) => Array.ConvertAll(nodes, node => node.Host);

    /// <summary>The links between the first host and each other one.</summary>
    private static (VirtualHost From, VirtualHost To)[] BothWays(VirtualHost[] hosts) =>
        [.. hosts[1..].SelectMany(other => new[] { (hosts[0], other), (other, hosts[0]) })];

    // Some faults pass before any time-out notices them, and most do not.
    private static void Last(Random random, double timeouts) =>
        Thread.Sleep(TimeSpan.FromSeconds(random.NextDouble() * timeouts * ChaosCluster.WorkerTimeoutSeconds));

    private static void Kill(Random random, params Node[] nodes)
    {
        Array.ForEach(nodes, node => node.Service.Kill());
        Last(random, 1);
        Array.ForEach(nodes, node => node.Service.Start());
    }

    private static void Drain(Service worker)
    {
        worker.Signal("TERM");
        if (!worker.WaitForExit(_drainPatience) || worker.ExitCode != 0)
        {
            throw new ChaosFinding($"{worker.Name} did not drain and end with exit code 0.");
        }

        worker.Start();
    }

    private static void Freeze(Random random, Service service)
    {
        service.Signal("STOP");
        Last(random, 3);
        service.Signal("CONT");
    }

    private static void Cut(Random random, (VirtualHost From, VirtualHost To)[] links)
    {
        Array.ForEach(links, link => link.From.Cut(link.To));
        Last(random, 4);
        Array.ForEach(links, link => link.From.Mend(link.To));
    }

    private static void KillAndDamage(ChaosCluster cluster, Random random)
    {
        Service worker = Victims(cluster, random)[0].Service;
        (double which, double where, bool truncate) = (random.NextDouble(), random.NextDouble(), random.Next(2) == 0);
        worker.Kill();
        try
        {
            string[] files =
                [.. Directory.GetFiles(cluster.Checkpoints, "*.ckpt", SearchOption.AllDirectories).Order(StringComparer.Ordinal)];
            if (files.Length > 0)
            {
                // Mostly one of the newest, which is the one that a recovery would trust.
                using var file = new FileStream(
                    files[(int)(Math.Sqrt(which) * files.Length)], FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite);
                long position = file.Position = (long)(where * file.Length);
                int old = file.ReadByte();
                file.Position = position;
                file.WriteByte((byte)~old);
                file.SetLength(truncate ? position : file.Length);
            }
        }
        catch (IOException)
        {
            // The job pruned it, or ended first.
        }

        worker.Start();
    }
}

/// <summary>The product did what it must not.</summary>
internal sealed class ChaosFinding(string message) : Exception(message);
