using System.CommandLine;
using System.Diagnostics;
using BspGraph.Tests;

namespace BspGraph.Benchmarks;

/// <summary>
/// Random faults on a real cluster, until the first wrong result, failure or hang. The seed fixes each job, its faults, their
/// victims and their lengths. Which superstep a fault meets depends on the machine.
/// </summary>
internal static class ChaosBenchmark
{
    private const int MostFaultsPerJob = 6;

    public static Command Create()
    {
        Option<string> product = Product.CreateOption();
        var seed = new Option<int>("--seed") { Description = "Decides the jobs and the faults.", DefaultValueFactory = _ => 1 };
        var faults = new Option<int>("--faults")
        {
            Description = "How many must strike a running job.",
            DefaultValueFactory = _ => 100,
        };
        var patience = new Option<int>("--patience")
        {
            Description = "The seconds without progress that make a hang.",
            DefaultValueFactory = _ => 180,
        };
        var programs = new Option<string[]>("--program")
        {
            Description = "Only these.",
            DefaultValueFactory = _ => [.. ChaosJob.Programs],
        };
        programs.AcceptOnlyFromAmong([.. ChaosJob.Programs]);
        var command = new Command(
            "chaos", "Kill, freeze and cut off a cluster's processes, and check every result. Needs root on Linux.")
        {
            product, seed, faults, patience, programs,
        };
        command.SetAction(parse => Run(
            new Product(Path.GetFullPath(parse.GetRequiredValue(product))),
            parse.GetValue(seed),
            parse.GetValue(faults),
            TimeSpan.FromSeconds(parse.GetValue(patience)),
            parse.GetRequiredValue(programs)));
        return command;
    }

    private static int Run(Product product, int seed, int faults, TimeSpan patience, string[] programs)
    {
        if (!VirtualNetwork.IsAvailable)
        {
            Console.Error.WriteLine("The chaos run makes network namespaces, which takes Linux, root, iproute2 and util-linux.");
            return 2;
        }

        using var folder = new WorkFolder();
        using var cluster = new ChaosCluster(product, folder);
        var run = new ChaosRun(product, folder, cluster, patience);
        var seeds = new Random(seed);
        var clock = Stopwatch.StartNew();
        (int jobs, int recoveries) = (0, 0);
        MarkdownTable.Start("Job", "Faults", "Recoveries", "Seconds");

        // The second bound ends a run whose jobs are all too quick to be struck.
        for (; run.Struck.Count < faults && jobs < 10 * faults; jobs++)
        {
            // A generator for each job, so that a fault which came too late does not change the later jobs.
            var random = new Random(seeds.Next());
            var job = ChaosJob.Draw(programs[jobs % programs.Length], random);
            Fault[] possible = Array.FindAll(Fault.All, fault => job.HasCheckpoints || !fault.NeedsCheckpoint);
            Fault[] plan = random.GetItems(possible, random.Next(1, MostFaultsPerJob + 1));
            (int before, TimeSpan start) = (run.Struck.Count, clock.Elapsed);
            try
            {
                int count = run.Execute(job, plan.Take(faults - before), random);
                recoveries += count;
                MarkdownTable.Row(
                    $"{job}", Names(run.Struck.Skip(before)), $"{count}", $"{(clock.Elapsed - start).TotalSeconds:F1}");
            }
            catch (ChaosFinding finding)
            {
                Console.WriteLine(
                    $"\n{finding.Message}\nSeed {seed}, job {jobs + 1}: {job}\nFaults: {Names(run.Struck.Skip(before))}");
                Console.WriteLine($"\nclient:\n{run.ClientLog}");
                foreach ((_, Service service) in cluster.Nodes)
                {
                    Console.WriteLine($"{service.Name}:\n{string.Join('\n', service.Log.Split('\n').TakeLast(40))}");
                }
                return 1;
            }
        }

        MarkdownTable.Start("Fault", "Struck", "Forced a recovery");
        foreach (Fault fault in Fault.All)
        {
            bool[] hits = [.. run.Struck.Where(hit => hit.Fault == fault).Select(hit => hit.Recovered)];
            MarkdownTable.Row(fault.Name, $"{hits.Length}", $"{hits.Count(recovered => recovered)}");
        }

        Console.WriteLine(
            $"\nSeed {seed}: {run.Struck.Count} faults, {jobs} jobs, {recoveries} recoveries, {run.DamagedCheckpointsFound} " +
            $"damaged checkpoints refused, in {clock.Elapsed.TotalMinutes:F1} min. " +
            "Every job ended with the bytes of its embedded run.");
        return run.Struck.Count == faults ? 0 : 1;
    }

    private static string Names(IEnumerable<(Fault Fault, bool Recovered)> hits) =>
        string.Join("; ", hits.Select(hit => hit.Fault.Name));
}
