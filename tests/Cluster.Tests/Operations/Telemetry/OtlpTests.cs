using System.Globalization;
using System.Net;
using System.Net.Sockets;
using BspGraph.Tests;

namespace BspGraph.Cluster.Tests.Operations;

public sealed class OtlpTests
{
    [Theory]
    [InlineData("grpc")]
    [InlineData("http/protobuf")]
    public void JobOnTwoWorkers_IsOneTraceAcrossAllProcesses(string protocol)
    {
        using var receiver = new OtlpReceiver(grpc: protocol == "grpc");
        using TestProcess run = BspGraphCli.Start(
            new Dictionary<string, string?>
            {
                ["OTEL_EXPORTER_OTLP_ENDPOINT"] = receiver.Url,
                ["OTEL_EXPORTER_OTLP_PROTOCOL"] = protocol,
                ["OTEL_EXPORTER_OTLP_TRACES_HEADERS"] = "tenant=graphs",
                ["OTEL_RESOURCE_ATTRIBUTES"] = "site=north",
            },
            "run", "louvain", "rgg:n=3000", "--workers", "2", "--checkpoint-every", "2", "--summary", "-");
        long supersteps = run.Wait().AssertSuccess().Json.GetProperty("supersteps").GetInt64();

        TestCluster.WaitUntil(() => receiver.Spans.Count(span => span.Name is "job" or "rank") == 3, "the outermost spans");
        ReceivedSpan[] spans = [.. receiver.Spans];
        Assert.Single(spans.DistinctBy(span => span.Trace));
        Assert.Equal(
            [
                "job", "job/epoch", "job/epoch/rank", "job/epoch/rank/load", "job/epoch/rank/run",
                "job/epoch/rank/run/checkpoint", "job/epoch/rank/run/contract",
            ],
            spans.Select(PathOf).Distinct().Order(StringComparer.Ordinal));
        Assert.Equal("bspgraph-master", spans.Single(span => span.Name == "job").Resource["service.name"]);
        ReceivedSpan[] runs = [.. spans.Where(span => span.Name == "run")];
        Assert.Equal(["local-0", "local-1"], runs.Select(span => span.Resource["service.instance.id"]).Order());
        Assert.All(
            runs, span => Assert.Equal(supersteps, long.Parse(span.Tags["bspgraph.supersteps"], CultureInfo.InvariantCulture)));
        Assert.All(spans, span => Assert.Equal(("north", false), (span.Resource["site"], span.Failed)));
        Assert.All(receiver.Requests, request =>
            Assert.Equal(request.Path.Contains("trace", StringComparison.Ordinal) ? "graphs" : "", request.Tenant));
        Assert.Superset(new HashSet<string> { "bspgraph.barrier.wait", "bspgraph.recoveries" }, receiver.MetricNames.ToHashSet());

        string PathOf(ReceivedSpan span) =>
            span.Parent == "" ? span.Name : PathOf(spans.Single(other => other.Id == span.Parent)) + "/" + span.Name;
    }

    [Fact]
    public void JobThatOutlivesItsMaster_StaysInItsTraceAndAnotherJobGetsItsOwn()
    {
        using var receiver = new OtlpReceiver(grpc: true);
        string[] variables = [$"OTEL_EXPORTER_OTLP_TRACES_ENDPOINT={receiver.Url}", "OTEL_BSP_SCHEDULE_DELAY=100"];
        using var cluster = new TestCluster(["--allow-plugin-upload"], [Tool.Find("env"), .. variables]);
        Array.ForEach(variables, variable => cluster.Variables.Add(variable.Split('=')[0], variable.Split('=')[1]));
        cluster.StartWorker("only");
        string gate = cluster.Folder.PathOf("gate");
        string id = cluster.Detach(1, [.. Runs.Relay, "--gate", gate]);
        cluster.WaitForSuperstep(id, epoch: 1, superstep: 1);

        cluster.Master.Signal("TERM");
        cluster.Master.Wait();
        cluster.RestartMaster();
        cluster.WaitForSuperstep(id, epoch: 2, superstep: 1);
        File.WriteAllText(gate, "");
        string failing = cluster.Detach(1, [.. Runs.Relay, "--throw-at", "7"]);

        TestCluster.WaitUntil(() => receiver.Spans.Count(span => span.Name is "job" or "rank") == 6, "the outermost spans");
        var byJob = receiver.Spans.Where(span => span.Name is "job" or "epoch" or "rank")
            .ToLookup(span => span.Tags["bspgraph.job.id"]);
        Assert.NotEqual(Assert.Single(byJob[id].DistinctBy(span => span.Trace)).Trace, byJob[failing].First().Trace);
        Assert.Equal(
            [("1", true), ("2", false)],
            byJob[id].Where(span => span.Name == "rank").Select(span => (span.Tags["bspgraph.epoch"], span.Failed)).Order());
        Assert.All(byJob[failing], span => Assert.True(span.Failed));
        Assert.Empty(receiver.MetricNames);
    }

    [Fact]
    public void CollectorThatNeverAnswers_DoesNotStopTheJob()
    {
        using var silent = new TcpListener(IPAddress.Loopback, 0);
        silent.Start();
        using TestProcess run = BspGraphCli.Start(
            new Dictionary<string, string?> { ["OTEL_EXPORTER_OTLP_ENDPOINT"] = $"http://{silent.LocalEndpoint}" },
            "run", "wcc", "rgg:n=100", "--workers", "1", "-o", "-");

        Assert.Equal(Runs.Undisturbed("wcc", "rgg:n=100"), run.Wait().AssertSuccess().Output);
        Assert.True(silent.Pending());
    }

    [Fact]
    public void LocalWorkersWithoutTelemetry_NeverLoadOpenTelemetry()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "It reads /proc.");
        using var folder = new TempFolder();
        using TestProcess run = BspGraphCli.Start(["run", .. Runs.Relay, "--gate", folder.PathOf("gate"), "--workers", "1"]);
        string worker = run.WaitFor(@"idle in process (\d+)\n").Groups[1].Value;

        string[] loaded = [File.ReadAllText($"/proc/{run.Id}/maps"), File.ReadAllText($"/proc/{worker}/maps")];
        folder.Write("gate", "");
        run.Wait().AssertSuccess();

        Assert.All(loaded, files => Assert.Contains("BspGraph.Protocol.dll", files, StringComparison.Ordinal));
        Assert.All(loaded, files => Assert.DoesNotContain("OpenTelemetry", files, StringComparison.Ordinal));
    }
}
