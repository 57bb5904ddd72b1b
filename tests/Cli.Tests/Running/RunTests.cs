using System.IO.Compression;
using System.Text.Json;
using BspGraph.Tests;

namespace BspGraph.Cli.Tests;

public sealed class RunTests : IDisposable
{
    internal const string TwoTriangles = "0 1\n1 2\n0 2\n3 4\n4 5\n3 5\n2 3\n";
    private const string TheirCommunities = "vertex\tcommunity\n0\t0\n1\t0\n2\t0\n3\t1\n4\t1\n5\t1\n";

    private readonly TempFolder _folder = new();

    private string GraphPath => field ??= _folder.Write("graph.txt", TwoTriangles);

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void ResultFile_HoldsTheRows_AndTheReportGoesToStandardOutput()
    {
        string output = _folder.PathOf("communities.tsv");

        ProcessResult result = BspGraphCli.Run("run", "louvain", GraphPath, "-o", output).AssertSuccess();

        Assert.Equal(TheirCommunities, File.ReadAllText(output));
        Assert.StartsWith("louvain on 6 vertices, 7 edges, undirected, unweighted\n", result.Output);
        Assert.Matches(@"modularity +0\.357143\n", result.Output);
        Assert.DoesNotContain('\r', result.Error);
    }

    [Fact]
    public void RowsOnStandardOutput_MoveTheReportToStandardError() =>
        Assert.Equal(
            TheirCommunities, BspGraphCli.Run("run", "louvain", GraphPath, "-o", "-").AssertExit(0, "modularity").Output);

    [Theory]
    [InlineData("DOTNET_EnableAVX2")]
    [InlineData("DOTNET_EnableHWIntrinsic")]
    public void ProcessorWithoutVectorInstructions_GivesTheSameBytes(string switchedOff)
    {
        string[] arguments = ["run", "leiden", "kronecker:scale=10", "--gather-limit", "100", "-o", "-"];

        using TestProcess plain = BspGraphCli.Start(new Dictionary<string, string?> { [switchedOff] = "0" }, arguments);

        Assert.Equal(BspGraphCli.Run(arguments).AssertSuccess().Output, plain.Wait().AssertSuccess().Output);
    }

    [Fact]
    public void FlagsBeforeTheProgram_Count()
    {
        JsonElement summary =
            BspGraphCli.Run("run", "--seed", "-4", "--resolution", "0.001", "--summary", "-", "louvain", GraphPath)
            .AssertSuccess().Json;

        Assert.Equal(-4, summary.GetProperty("seed").GetInt64());
        Assert.Equal(1, summary.GetProperty("result").GetProperty("communities").GetInt32());
    }

    [Fact]
    public void Summary_HasTheKeysThatScriptsRelyOn()
    {
        JsonElement summary =
            BspGraphCli.Run("run", "louvain", GraphPath, "--summary", "-", "--threads", "3").AssertSuccess().Json;

        string[] keys =
            ["program", "seed", "workers", "threads", "vertices", "edges", "directed", "weighted", "converged", "recoveries"];
        Assert.Equal("louvain 1 1 3 6 7 False False True 0", string.Join(' ', keys.Select(key => summary.GetProperty(key))));
        Assert.True(summary.GetProperty("supersteps").GetInt64() > 0);
        Assert.Equal(0, summary.GetProperty("network_bytes").GetInt64());
        Assert.Equal(5.0 / 14, summary.GetProperty("result").GetProperty("modularity").GetDouble(), 1e-12);
        double Seconds(string key) => summary.GetProperty("seconds").GetProperty(key).GetDouble();
        Assert.InRange(Seconds("load") + Seconds("compute") + Seconds("write"), 1e-6, Seconds("total"));
        JsonElement worker = Assert.Single(summary.GetProperty("per_worker").EnumerateArray());
        Assert.Equal("6 14 0", $"{worker.GetProperty("vertices")} {worker.GetProperty("edges")} {worker.GetProperty("mirrors")}");
        Assert.True(worker.GetProperty("peak_bytes").GetInt64() > 0);
        Assert.Equal(0, Assert.Single(worker.GetProperty("sent_bytes").EnumerateArray()).GetInt64());
    }

    [Fact]
    public void StandardInput_IsReadAndItsCopyRemoved()
    {
        string scratch = Directory.CreateDirectory(_folder.PathOf("scratch")).FullName;
        using TestProcess process = BspGraphCli.Start(
            new Dictionary<string, string?> { ["TMPDIR"] = scratch, ["TMP"] = scratch }, "run", "louvain", "-", "-o", "-");
        process.SendInput(TwoTriangles);

        Assert.Equal(TheirCommunities, process.Wait().AssertSuccess().Output);
        Assert.Empty(Directory.GetDirectories(scratch));
    }

    [Fact]
    public void CompressedGraphThroughANamedPipe_IsRead()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no /dev/stdin.");
        string packed = _folder.PathOf("graph.gz");
        using (var writer = new StreamWriter(new GZipStream(File.Create(packed), CompressionLevel.Fastest)))
        {
            writer.Write(TwoTriangles);
        }

        using var shell =
            new TestProcess("/bin/sh", ["-c", "cat \"$1\" | \"$0\" run louvain /dev/stdin -o -", BspGraphCli.Executable, packed]);

        Assert.Equal(TheirCommunities, shell.Wait().AssertSuccess().Output);
    }

    [Fact]
    public void MalformedLineOnStandardInput_IsNamed_AndTheOldResultStays()
    {
        string output = _folder.Write("communities.tsv", "old");

        ProcessResult result = BspGraphCli.RunWithInput("0 1 1\n1 2 1\n2 3 -1\n", "run", "louvain", "-", "-o", output);

        Assert.Matches(@"standard input\D+3\b", result.AssertExit(2).Error);
        Assert.Equal("old", File.ReadAllText(output));
    }

    [Fact]
    public void OutputOverTheInput_IsRefused()
    {
        BspGraphCli.Run("run", "louvain", GraphPath, "-o", GraphPath).AssertExit(2, "both read and written");

        Assert.Equal(TwoTriangles, File.ReadAllText(GraphPath));
    }

    [Theory]
    [InlineData("-o")]
    [InlineData("--summary")]
    public void OutputInAMissingFolder_IsRefusedBeforeTheGraphIsRead(string flag)
    {
        // Standard input stays open, so a run that went on to read it would never end.
        using TestProcess process = BspGraphCli.Start("run", "louvain", "-", flag, _folder.PathOf("missing/out.tsv"));

        process.Wait().AssertExit(2, "missing");
    }

    [Fact]
    public void DirectedGraphForACommunityProgram_IsReadAsUndirectedWithANote() =>
        Assert.Equal(
            TheirCommunities, BspGraphCli.Run("run", "louvain", GraphPath, "--directed", "-o", "-").AssertExit(0, "note: ")
                .Output);

    [Fact]
    public void EmptyGraph_GivesAHeaderAlone() =>
        Assert.Equal(
            "vertex\tcommunity\n", BspGraphCli.Run("run", "louvain", _folder.Write("empty.txt", ""), "-o", "-").AssertSuccess()
                .Output);
}
