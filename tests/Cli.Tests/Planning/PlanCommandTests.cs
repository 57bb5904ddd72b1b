using System.Text.Json;
using BspGraph.Exchange;
using BspGraph.Partitioning;
using BspGraph.Tests;

namespace BspGraph.Cli.Tests;

public sealed class PlanCommandTests
{
    public static TheoryData<string> AllSchemes => [.. Schemes.Names];

    [Theory]
    [MemberData(nameof(AllSchemes))]
    public void RealWorkers_HoldWhatWasPlannedAndGiveTheEmbeddedResult(string scheme)
    {
        using var folder = new TempFolder();
        string[] layout = ["rgg:n=20000,extra=20", "--workers", "3", "--partitioner", "hash", "--scheme", scheme];
        JsonElement run = Summary(["run", "minivite", .. layout, "-o", folder.PathOf("workers.tsv")]);
        string embedded = BspGraphCli.Run("run", "minivite", layout[0], "-o", "-").AssertSuccess().Output;

        Assert.Equal(embedded, File.ReadAllText(folder.PathOf("workers.tsv")));
        Assert.Equal(SharesOf(run), SharesOf(Summary(["plan", .. layout])));
        Assert.Equal(scheme == "master", run.GetProperty("per_worker")[0].GetProperty("master_bytes").GetInt64() > 0);
        Assert.Equal(
            scheme is "master" or "ring", run.GetProperty("per_worker")[0].GetProperty("sent_batches")[2].GetInt64() == 0);
    }

    [Fact]
    public void ScatteredCommunitiesOnASlowNetwork_GetAPartitionerThatLooksAtTheGraph()
    {
        JsonElement plan = Summary("plan", "planted:n=4000,mixing=0.02", "--workers", "4", "--ms-per-mib", "100");

        JsonElement[] candidates = [.. plan.GetProperty("partitioners").EnumerateArray()];
        Assert.Equal(Partitioners.Names, candidates.Select(candidate => candidate.GetProperty("partitioner").GetString()!));
        Assert.All(candidates, candidate => Assert.Equal(Schemes.Names.Count, candidate.GetProperty("schemes").GetArrayLength()));
        Assert.Equal("boundary", plan.GetProperty("recommended").GetProperty("partitioner").GetString());
        Assert.Equal("direct", plan.GetProperty("recommended").GetProperty("scheme").GetString());
    }

    [Fact]
    public void CountsAlone_GiveAMarkedEstimateFor1024Workers()
    {
        JsonElement plan = Summary("plan", "size:vertices=65.6e6,edges=1.8e9", "--workers", "1024");

        Assert.True(plan.GetProperty("estimate").GetBoolean());
        Assert.Equal(1024, SharesOf(plan).Length);
        Assert.Equal(3_600_000_000, SharesOf(plan).Sum(share => share.Edges));
    }

    [Fact]
    public void Calibrate_TimesEveryPairOfRealWorkers()
    {
        JsonElement link = Summary("calibrate", "--workers", "3");

        Assert.Equal(3, link.GetProperty("pairs").GetArrayLength());
        Assert.True(link.GetProperty("ms_per_mib").GetDouble() > 0);
        Assert.All(
            link.GetProperty("pairs").EnumerateArray().SelectMany(pair => pair.GetProperty("round_trips").EnumerateArray()),
            trip => Assert.True(trip.GetProperty("seconds").GetDouble() > 0));
    }

    [Theory]
    [InlineData("plan rgg:n=9", "needs --workers")]
    [InlineData("plan rgg:n=9 --workers 1025", "from 1 to 1024")]
    [InlineData("plan rgg:n=9 --workers 2 --latency-ms NaN", "--latency-ms must be a number")]
    [InlineData("plan rgg:n=9 --workers 2 --domains a/b", "one path for each of the 2 workers")]
    [InlineData("plan size:vertices=9 --workers 2", "size needs edges")]
    [InlineData("plan size:vertices=9,edges=9 --workers 2 --partitioner range", "only --partitioner hash")]
    [InlineData("calibrate", "at least 2 workers")]
    public void BadUsage_IsRefusedWithTheMend(string commandLine, string message) =>
        BspGraphCli.Run(commandLine.Split(' ')).AssertExit(2, message);

    private static JsonElement Summary(params string[] arguments) =>
        BspGraphCli.Run([.. arguments, "--summary", "-"]).AssertSuccess().Json;

    private static (long Vertices, long Edges, long Mirrors)[] SharesOf(JsonElement summary) =>
        [.. summary.GetProperty("per_worker").EnumerateArray().Select(worker => (
            worker.GetProperty("vertices").GetInt64(), worker.GetProperty("edges").GetInt64(),
            worker.GetProperty("mirrors").GetInt64()))];
}
