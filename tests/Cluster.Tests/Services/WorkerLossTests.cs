using System.Net;
using System.Net.Sockets;
using BspGraph.Protocol.V1;

namespace BspGraph.Cluster.Tests.Services;

/// <summary>One master and one steady worker, which each test joins with a worker that is about to be lost.</summary>
public sealed class WorkerLossTests : IClassFixture<WorkerLossTests.Fixture>
{
    private readonly TestCluster _cluster;

    public WorkerLossTests(Fixture fixture)
    {
        _cluster = fixture.Cluster;
        _cluster.WaitForWorkers("steady");
    }

    [Theory]
    [InlineData("kill load 1", false)]
    [InlineData("kill contract 1", true)]
    [InlineData("kill checkpoint 3", true)]
    public void WorkerKilledInLouvain_TheSurvivorGivesTheSameBytes(string fault, bool fromCheckpoint)
    {
        var victim = _cluster.StartWorker("victim", fault);
        string output = _cluster.Folder.PathOf($"{fault}.tsv");

        var run = _cluster.Run(
            ["run", .. Runs.Louvain, "--workers", "2", "--checkpoint-every", "20", "-o", output, "--summary", "-"]);

        Assert.Equal(1, run.AssertExit(0, "The job will resume").Json.GetProperty("recoveries").GetInt32());
        Assert.Equal(137, victim.Wait().ExitCode);
        Assert.Equal(Runs.Undisturbed(Runs.Louvain), File.ReadAllText(output));
        string id = _cluster.Client.Describe(TestCluster.Cancellation).Jobs[^1].Id;
        long firstOfAll = _cluster.Events(id).First(next => next.Checkpointed is not null).Checkpointed.Superstep;
        Assert.Equal(fromCheckpoint, FirstCheckpointAfterTheLoss(id) > firstOfAll);
    }

    [Fact]
    public void WorkerKilledInASuperstep_TheMessagesInFlightSurvive()
    {
        _cluster.StartWorker("victim", "kill superstep 12");

        string id = _cluster.Detach(2, [.. Runs.Relay, "--checkpoint-every", "5"]);

        Assert.Equal(Runs.Undisturbed(Runs.Relay), _cluster.Result(id));
        Assert.Equal(15, FirstCheckpointAfterTheLoss(id));
        TestCluster.WaitUntil(
            () => !Directory.Exists(Path.Combine(_cluster.StateFolder, "checkpoints", id)), "the checkpoints to go");
    }

    [Fact]
    public void WorkerThatItsPeerCannotReach_IsLeftOutAfterTwoTries()
    {
        // Bound but not listening, so every connection to it is refused.
        using var deaf = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        deaf.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        var unreachable = _cluster.StartWorker("unreachable", null, "--advertise", $"{deaf.LocalEndPoint}");

        var run = _cluster.Run(["run", .. Runs.Relay, "--workers", "2", "-o", "-"]);
        unreachable.Kill();

        Assert.Equal(Runs.Undisturbed(Runs.Relay), run.AssertExit(0, "lost its connection to worker unreachable").Output);
        Assert.Equal(3, _cluster.Client.Describe(TestCluster.Cancellation).Jobs[^1].Epoch);
    }

    [Theory]
    [InlineData("0", 1)]
    [InlineData("600", 0)]
    public void WorkerGetsSigterm_ItDrainsAndTheJobIsUnchanged(string drainTime, int recoveries)
    {
        var leaving = _cluster.StartWorker("leaving", null, "--drain-time", drainTime);
        string gate = _cluster.Folder.PathOf($"gate-{drainTime}");
        string id = _cluster.Detach(2, [.. Runs.Relay, "--gate", gate, "--checkpoint-every", "10"]);
        _cluster.WaitForSuperstep(id, epoch: 1, Runs.RelaySteps);

        leaving.Signal("TERM");
        _cluster.Master.WaitFor("leaving is draining");
        leaving.WaitFor("Draining");
        _cluster.WaitFor(id, job => job.Recoveries == recoveries);
        File.WriteAllText(gate, "");

        Assert.Equal(Runs.Undisturbed(Runs.Relay), _cluster.Result(id));
        Assert.Equal(0, leaving.Wait().ExitCode);
        Assert.Equal(
            Enumerable.Repeat(false, recoveries),
            _cluster.Events(id).Select(next => next.Interrupted).OfType<Interrupted>().Select(loss => loss.Counts));
    }

    private long FirstCheckpointAfterTheLoss(string id) =>
        _cluster.Events(id).SkipWhile(next => next.Interrupted is null)
            .First(next => next.Checkpointed is not null).Checkpointed.Superstep;

    public sealed class Fixture : IDisposable
    {
        public Fixture() => Cluster.StartWorker("steady");

        internal TestCluster Cluster { get; } = new(
            ["--replacement-wait", "0", "--allow-plugin-upload", "--worker-timeout", "60"]);

        public void Dispose() => Cluster.Dispose();
    }
}
