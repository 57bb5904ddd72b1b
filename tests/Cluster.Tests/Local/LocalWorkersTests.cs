using System.Globalization;
using BspGraph.Tests;

namespace BspGraph.Cluster.Tests.Local;

/// <summary>
/// <c>run --workers N</c>. The workers share their parent's standard error, so a finished wait means that all have ended.
/// </summary>
public sealed class LocalWorkersTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly TempFolder _scratch = new();

    public void Dispose()
    {
        _folder.Dispose();
        _scratch.Dispose();
    }

    [Theory]
    [InlineData(1, "balanced")]
    [InlineData(3, "hash")]
    public void Louvain_GivesTheEmbeddedBytes(int workers, string partitioner)
    {
        using var run = Start(
            [.. Runs.Louvain, "--workers", $"{workers}", "--partitioner", partitioner, "-o", Output, "--summary", "-"]);

        var summary = run.Wait().AssertSuccess().Json;

        Assert.Equal(Runs.Undisturbed(Runs.Louvain), File.ReadAllText(Output));
        Assert.Equal(workers, summary.GetProperty("per_worker").GetArrayLength());
        Assert.Equal(workers > 1, summary.GetProperty("network_bytes").GetInt64() > 0);
        Assert.Empty(Directory.GetDirectories(_scratch.Root));
    }

    [Fact]
    public void MoreWorkersThanVertices_OnTextIdsFromStandardInput() => Assert.Equal(
        "vertex\tcommunity\nann\t0\nbob\t0\n",
        BspGraphCli.RunWithInput("bob ann\n", "run", "louvain", "-", "--workers", "4", "-o", "-").AssertSuccess().Output);

    [Fact]
    public void EmptyGraph_GivesOnlyTheHeader() => Assert.Equal(
        "vertex\tcommunity\n",
        BspGraphCli.Run("run", "louvain", _folder.Write("empty.txt", ""), "--workers", "2", "-o", "-").AssertSuccess().Output);

    [Fact]
    public void BadLineInTheLastWorkersShare_IsNamed()
    {
        string graph = _folder.Write(
            "bad.txt", string.Concat(Enumerable.Range(0, 50_000).Select(line => $"{line} {line + 1} 1\n")) + "7 8 -1\n");

        BspGraphCli.Run("run", "louvain", graph, "--workers", "2").AssertExit(2, "bad.txt", "50001");
    }

    [Theory]
    [InlineData("INT")]
    [InlineData("KILL")]
    public void ParentIsEnded_LeavesNoProcessAndNoFile(string signal)
    {
        File.WriteAllText(Output, "an older result");
        using var run = StartIdling();

        run.Signal(signal);

        Assert.Equal(signal == "INT" ? 130 : 137, run.Wait().ExitCode);
        Assert.Equal("an older result", File.ReadAllText(Assert.Single(Directory.GetFiles(_folder.Root))));
        Assert.Empty(Directory.GetDirectories(_scratch.Root));
    }

    [Fact]
    public void OneWorkerDies_TheSurvivorFinishes()
    {
        using var run = StartIdling();

        System.Diagnostics.Process.GetProcessById(
            int.Parse(run.WaitFor(@"idle in process (\d+)").Groups[1].Value, CultureInfo.InvariantCulture)).Kill();
        _folder.Write("gate", "");

        run.Wait().AssertExit(0, "The job will resume");
        Assert.Equal(Runs.Undisturbed(Runs.Relay), File.ReadAllText(Output));
    }

    [Fact]
    public void EveryWorkerDies_TheRunFailsWithNoResult()
    {
        using var run = Start([.. Runs.Relay, "--workers", "2", "-o", Output], fault: "kill superstep 3");

        run.Wait().AssertExit(1, "was killed");
        Assert.Empty(Directory.GetFiles(_folder.Root));
    }

    [Fact]
    public void EmbeddedRun_LoadsNothingOfTheCluster()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "It reads /proc.");
        using var run = Start([.. Runs.Relay, "--gate", _folder.PathOf("gate")]);
        run.WaitFor("idle in process");

        string mapped = File.ReadAllText($"/proc/{run.Id}/maps");

        Assert.Contains("BspGraph.Framework.dll", mapped);
        Assert.DoesNotMatch(@"Microsoft\.AspNetCore|Grpc\.|Google\.Protobuf", mapped);
    }

    private string Output => _folder.PathOf("out.tsv");

    private TestProcess Start(string[] arguments, string? fault = null) => BspGraphCli.Start(
        new Dictionary<string, string?>
        {
            ["TMPDIR"] = _scratch.Root,
            ["TEST_FAULT"] = fault,
            ["BSPGRAPH_LISTEN"] = "not for local workers",
        },
        ["run", .. arguments]);

    private TestProcess StartIdling()
    {
        var run = Start(
            [.. Runs.Relay, "--gate", _folder.PathOf("gate"), "--workers", "2", "--checkpoint-every", "8", "-o", Output]);
        run.WaitFor(@"idle in process \d+\s");
        return run;
    }
}
