using System.Globalization;
using BspGraph.Master.Jobs;
using BspGraph.Protocol.Hosting;
using BspGraph.Protocol.V1;
using BspGraph.Tests;
using Grpc.Core;
using ProgramCode = BspGraph.Checkpoints.ProgramCode;

namespace BspGraph.Cluster.Tests.Releases;

/// <summary>Today's master on the state folder of release 0.1.0. No worker is there at first.</summary>
public sealed class OldClusterTests : IDisposable
{
    private readonly TestCluster _cluster = new();
    private readonly string _finished;
    private readonly string _louvain;
    private readonly string _talkingTour;
    private readonly string _contractedTour;
    private readonly string _comparison;
    private readonly string _queued;

    public OldClusterTests()
    {
        _cluster.Master.Kill();
        OldRelease.UnpackState(_cluster.StateFolder);
        _cluster.RestartMaster();
        string[] ids = [.. _cluster.Client.Describe(TestCluster.Cancellation).Jobs.Select(job => job.Id)];
        (_finished, _louvain, _talkingTour, _contractedTour, _comparison, _queued) =
            (ids[0], ids[1], ids[2], ids[3], ids[4], ids[5]);
    }

    private static string[] Louvain => ["louvain", OldRelease.PathOf("plain.txt"), "--gather-limit", "4"];

    public void Dispose() => _cluster.Dispose();

    [Fact]
    public void FinishedJob_KeepsItsResult() => Assert.Equal(OldRelease.Text("louvain.tsv"), _cluster.Result(_finished));

    [Fact]
    public void QueuedJob_RunsWithItsSettings()
    {
        RunOnly(_queued);

        string expected = Runs.Undisturbed("sssp", OldRelease.PathOf("named.bspg"), "--source", "né1", "--max-supersteps", "3");
        Assert.Equal(expected, _cluster.Result(_queued));
        Assert.Equal(3, Assert.Single(Reports(_queued)).Supersteps);
        Assert.Contains(_cluster.Events(_queued), next => next.HasTrace);
    }

    [Fact]
    public void RunningJobs_ResumeFromTheirCheckpoints()
    {
        string[] running = [_louvain, _talkingTour, _contractedTour, _comparison];
        var saved = running.ToDictionary(id => id, NewestCheckpoint);

        RunOnly(running);

        Assert.Equal(Runs.Undisturbed(Louvain), _cluster.Result(_louvain));
        Assert.All([_talkingTour, _contractedTour], id => Assert.Equal(OldRelease.Text("tour.tsv"), _cluster.Result(id)));
        Assert.Equal(Runs.Undisturbed([.. Louvain, "--seed", "2"]), Fetch(_comparison, run: 2).Wait().AssertSuccess().Output);
        Assert.All(running, id =>
        {
            Assert.InRange(CheckpointsSinceTheUpgrade(id)[0], saved[id] + 1, long.MaxValue);
            Assert.DoesNotContain(_cluster.Events(id), next => next.HasWarning || next.StartedOver is not null);
        });
    }

    [Fact]
    public void JobWhoseFinishedRunCameFromOtherCode_StartsOverAndSaysSoOnce()
    {
        const string Reason = "The code of louvain has changed";
        AscribeFinishedRunsToOtherCode(_comparison);
        var early = Fetch(_comparison, run: 1);
        early.WaitFor("^vertex\t");

        RunOnly(_comparison);

        early.Wait().AssertExit(1, Reason, $"--attach {_comparison}");
        var late = Fetch(_comparison, run: 1).Wait().AssertSuccess();
        Assert.Equal(Runs.Undisturbed(Louvain), late.Output);
        Assert.Single(late.Error.Split('\n'), line => line.Contains(Reason, StringComparison.Ordinal));
        Assert.Equal(2, Reports(_comparison).Count);
        Assert.All(Reports(_comparison), report => Assert.Equal(ProgramCode.OfRevision(1).Fingerprint, report.Code));
        List<long> checkpoints = CheckpointsSinceTheUpgrade(_comparison);
        Assert.Equal(2, checkpoints.Count(superstep => superstep == checkpoints.Min()));
    }

    [Fact]
    public async Task WorkerOfTheOldRelease_IsNotAdmitted()
    {
        using var channel = new Dialer(TestCluster.Token, TlsSettings.Load(null, null, null)).Open(_cluster.Address);
        using var call = new Membership.MembershipClient(channel).Join(cancellationToken: TestCluster.Cancellation);
        var hello = new Hello { Name = "old", Version = "0.1.0", Address = "http://127.0.0.1:1/", Threads = 1, MemoryBytes = 1 };

        await call.RequestStream.WriteAsync(new WorkerMessage { Hello = hello }, TestCluster.Cancellation);

        var refusal = await Assert.ThrowsAsync<RpcException>(() => call.ResponseStream.MoveNext(TestCluster.Cancellation));
        Assert.Contains("this worker 0.1.0", refusal.Status.Detail);
    }

    private void RunOnly(params string[] ids)
    {
        foreach (string other in new[] { _louvain, _talkingTour, _contractedTour, _comparison, _queued }.Except(ids))
        {
            _cluster.Client.Cancel(other, TestCluster.Cancellation);
        }

        _cluster.StartWorker("a", null, "--plugin", OldRelease.Plugin);
        _cluster.StartWorker("b", null, "--plugin", OldRelease.Plugin);
    }

    private TestProcess Fetch(string id, int run) =>
        _cluster.Start("jobs", "result", id, "--run", run.ToString(CultureInfo.InvariantCulture), "-o", "-");

    private List<ReportData> Reports(string id) =>
        [.. _cluster.Events(id).Select(next => next.Output?.Report).OfType<ReportData>()];

    private long NewestCheckpoint(string id) =>
        _cluster.Events(id).Last(next => next.Checkpointed is not null).Checkpointed.Superstep;

    private List<long> CheckpointsSinceTheUpgrade(string id) =>
    [
        .. _cluster.Events(id).SkipWhile(next => next.Interrupted is null)
            .Where(next => next.Checkpointed is not null).Select(next => next.Checkpointed.Superstep),
    ];

    private void AscribeFinishedRunsToOtherCode(string id)
    {
        _cluster.Master.Kill();
        string path = new JobFolder(Path.Combine(_cluster.StateFolder, "jobs", id)).Journal;
        var rewritten = new Journal(path);
        foreach (var next in Journal.Open(path).Read(0))
        {
            next.Output?.Report?.Code = 12345;
            rewritten.Append(next, flush: false);
        }

        _cluster.RestartMaster();
    }
}
