using BspGraph.Protocol.V1;
using BspGraph.Tests;

namespace BspGraph.Cluster.Tests.Services;

public sealed class RecoveryTests
{
    private static readonly string[] AwaitReplacement = ["--allow-plugin-upload", "--replacement-wait", "600"];

    [Fact]
    public void WorkerRestartedUnderItsNameInSuperstep3_IsANewMember()
    {
        using var cluster = new TestCluster(AwaitReplacement);
        cluster.StartWorker("a");
        var first = cluster.StartWorker("b", "kill superstep 3");
        string address = TestCluster.AddressesOf(first).Grpc.Authority;
        string id = cluster.Detach(2, [.. Runs.Relay, "--checkpoint-every", "2"]);

        first.Wait();
        cluster.StartWorker("b", null, "--listen", address);

        Assert.Equal(Runs.Undisturbed(Runs.Relay), cluster.Result(id));
        Assert.Equal(["a", "b"], cluster.Events(id).Last(next => next.Placed is not null).Placed.Workers);
    }

    [Fact]
    public void FrozenWorkerThawsAfterItsReplacementJoined_ChangesNothing()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "It needs SIGSTOP.");
        using var cluster = new TestCluster([.. AwaitReplacement, "--worker-timeout", "3"]);
        string gate = cluster.Folder.PathOf("gate");
        cluster.StartWorker("a");
        var frozen = cluster.StartWorker("b", "freeze checkpoint 3");
        string id = cluster.Detach(2, [.. Runs.Relay, "--gate", gate, "--checkpoint-every", "5"]);
        cluster.Master.WaitFor("b is gone: it was silent");
        cluster.StartWorker("b");
        var before = cluster.WaitFor(
            id, job => job.Epoch > 1 && job.Ranks.FirstOrDefault()?.Progress?.Run.Superstep > Runs.RelaySteps);

        frozen.Signal("CONT");
        cluster.WaitForWorkers("a", "b", "b");
        File.WriteAllText(gate, "");

        Assert.Equal(Runs.Undisturbed(Runs.Relay), cluster.Result(id));
        Assert.Equal(before.Epoch, cluster.Client.Get(id, TestCluster.Cancellation).Epoch);
    }

    [Fact]
    public void MasterKilled_JobsResumeAndFinishedOnesRemain()
    {
        using var cluster = new TestCluster(AwaitReplacement);
        string gate = cluster.Folder.PathOf("gate");
        string triangles = cluster.Folder.Write("t.txt", Runs.Triangles);
        cluster.StartWorker("a");
        cluster.StartWorker("b");
        string finished = cluster.Detach(2, "louvain", triangles);
        var client = cluster.Start(
            ["run", .. Runs.Relay, "--gate", gate, "--workers", "2", "--checkpoint-every", "5", "-o", "-"]);
        string running = client.WaitFor(@"job (\w+)\.").Groups[1].Value;
        cluster.WaitForSuperstep(running, epoch: 1, Runs.RelaySteps);
        string queued = cluster.Detach(2, "louvain", triangles);
        BspGraphCli.Run("master", "--listen", "127.0.0.1:0", "--state-dir", cluster.StateFolder).AssertExit(2, "Another master");

        cluster.Master.Kill();
        cluster.RestartMaster();
        File.WriteAllText(gate, "");

        Assert.Equal(Runs.Undisturbed(Runs.Relay), client.Wait().AssertExit(0, "The master restarted").Output);
        Assert.All([finished, queued], id => Assert.Equal(Runs.Undisturbed("louvain", triangles), cluster.Result(id)));
        Assert.Equal([1, 2, 1], cluster.Client.Describe(TestCluster.Cancellation).Jobs.Select(job => job.Epoch));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void NewestCheckpointDamaged_TheOlderIsUsedWithAWarning(bool emptied)
    {
        using var cluster = new TestCluster(AwaitReplacement);
        cluster.StartWorker("a");
        cluster.StartWorker("b", "kill superstep 13");
        string id = cluster.Detach(2, [.. Runs.Relay, "--checkpoint-every", "5"]);
        cluster.WaitFor(id, job => job.State == JobState.Recovering);
        string newest = Directory.GetFiles(Path.Combine(cluster.StateFolder, "checkpoints"), "*", SearchOption.AllDirectories)
            .MaxBy(File.GetLastWriteTimeUtc)!;
        byte[] bytes = File.ReadAllBytes(newest);
        bytes[bytes.Length / 2] ^= 1;

        File.WriteAllBytes(newest, emptied ? [] : bytes);
        cluster.StartWorker("c");

        Assert.Equal(Runs.Undisturbed(Runs.Relay), cluster.Run("jobs", "result", id, "-o", "-").AssertExit(0, "damaged").Output);
        var resumed = cluster.Events(id).SkipWhile(next => next.Interrupted is null);
        Assert.Equal(10, resumed.First(next => next.Checkpointed is not null).Checkpointed.Superstep);
    }

    [Fact]
    public void CheckpointDiskFull_TheJobWarnsAndStillRecovers()
    {
        // The master gets a small disk in a mount namespace of its own, and the workers reach it through /proc.
        using var disk = new TempFolder();
        string[] launcher =
            ["/usr/bin/unshare", "-rm", "sh", "-c", "mount -t tmpfs -o size=16k none \"$0\" && exec \"$@\"", disk.Root];
        Assert.SkipUnless(File.Exists(launcher[0]), "It needs unshare.");
        using var probe = new TestProcess(launcher[0], [.. launcher[1..], "true"]);
        Assert.SkipUnless(probe.Wait().ExitCode == 0, "It needs a mount namespace.");
        using var cluster = new TestCluster(
            ["--allow-plugin-upload", "--replacement-wait", "0", "--checkpoint-dir", disk.Root], launcher);
        string[] shared = ["--checkpoint-dir", $"/proc/{cluster.Master.Id}/root{disk.Root}"];
        cluster.StartWorker("a", null, shared);
        cluster.StartWorker("b", "kill superstep 13", shared);

        var run = cluster.Run(["run", .. Runs.Relay, "--workers", "2", "--checkpoint-every", "5", "-o", "-"]);

        Assert.Equal(Runs.Undisturbed(Runs.Relay), run.AssertExit(0, "No space left", "The job will resume").Output);
    }

    [Fact]
    public void JobThatKillsEveryWorker_FailsAfterItsRetries()
    {
        using var cluster = new TestCluster(["--allow-plugin-upload", "--max-retries", "1"]);
        cluster.StartWorker("a", "kill superstep 1");
        cluster.StartWorker("b", "kill superstep 1");

        cluster.Run(["run", .. Runs.Relay, "--workers", "1"]).AssertExit(1, "used up its retries");

        Assert.Equal(2, cluster.Client.Describe(TestCluster.Cancellation).Jobs[0].Epoch);
    }
}
