using System.Text.Json;
using BspGraph.Tests;

namespace BspGraph.Cli.Tests.Comparing;

public sealed class CompareCommandTests : IDisposable
{
    private const string Planted = "planted:n=1500,mixing=0.4";

    private readonly TempFolder _folder = new();

    private string Triangles => _folder.Write("graph.txt", "a b\nb c\na c\nd e\ne f\nd f\nc d\n");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void SavedResults_AreThoseOfRunAndScoreAsReported()
    {
        JsonElement summary =
            Compare(Planted, "--runs", "2", "--seed", "5", "--save", _folder.PathOf("saved")).AssertSuccess().Json;

        JsonElement[] programs = Items(summary, "programs");
        Assert.Equal(["louvain", "leiden", "lpa", "fluidc", "demon"], programs.Select(
            program => program.GetProperty("program").GetString()));
        Assert.Equal(11, Directory.GetFiles(_folder.PathOf("saved")).Length);
        string saved = _folder.PathOf("saved/lpa-seed6.tsv");
        Assert.Equal(BspGraphCli.Run("run", "lpa", Planted, "--seed", "6", "-o", "-").Output, File.ReadAllText(saved));
        JsonElement scored =
            BspGraphCli.Run("score", Planted, saved, "--truth", _folder.PathOf("saved/planted.tsv"), "--summary", "-").Json;
        JsonElement reported = Items(programs[2], "runs")[1];
        Assert.All(
            scored.GetProperty("result").EnumerateObject(), score => Assert.Equal(
                score.Value.GetDouble(), Figure(reported, score.Name), 1e-12));
    }

    [Fact]
    public void Seeds_GiveTheMedianRunAndTheSpread()
    {
        JsonElement fluid = Items(Compare(Planted, "--programs", "fluidc").AssertSuccess().Json, "programs").Single();

        double[] sorted = [.. Items(fluid, "runs").Select(run => Figure(run, "modularity")).Order().Distinct()];
        Assert.Equal(sorted, fluid.GetProperty("spread").GetProperty("modularity").EnumerateObject().Select(
            bound => bound.Value.GetDouble()));
        Assert.Equal(sorted[1], Figure(fluid, "modularity"));
        Assert.InRange(fluid.GetProperty("stability").GetDouble(), 0.2, 0.999);
    }

    [Theory]
    [InlineData("fluidc", true, "4", 4, "option", "from --k")]
    [InlineData("fluidc", true, null, 3, "truth", "true communities")]
    [InlineData("fluidc", false, null, 2, "louvain", "Louvain found")]
    [InlineData("fluidc,louvain", false, null, 2, "louvain", "Louvain found")]
    public void FluidCount_ComesFromTheFlagThenTheTruthThenLouvain(
        string programs, bool truth, string? k, int expected, string source, string said)
    {
        string[] truthFlag = truth ? ["--truth", _folder.Write("truth.txt", "a 1\nb 1\nc 2\nd 2\ne 3\nf 3\n")] : [];

        ProcessResult run = Compare([Triangles, "--programs", programs, .. truthFlag, .. k is null ? [] : new[] { "--k", k }])
            .AssertExit(0, said);

        JsonElement[] compared = Items(run.Json, "programs");
        Assert.Equal(programs.Split(','), compared.Select(program => program.GetProperty("program").GetString()));
        Assert.Equal((expected, source), (run.Json.GetProperty("k").GetInt32(), run.Json.GetProperty("k_source").GetString()));
        Assert.Equal(expected, Figure(compared[0], "communities"));
    }

    [Fact]
    public void WorkerCounts_AddSpeedUpAndLeaveTheScores()
    {
        string[] arguments = [Planted, "--programs", "lpa,fluidc", "--runs", "1"];

        ProcessResult run = Compare([.. arguments, "--workers", "2,1"]).AssertExit(0, "speed-up", "efficiency");

        JsonElement[] programs = Items(run.Json, "programs");
        Assert.Equal(
            Items(Compare(arguments).Json, "programs").Select(program => program.GetProperty("result").GetRawText()),
            programs.Select(program => program.GetProperty("result").GetRawText()));
        Assert.True(programs[0].GetProperty("network_bytes").GetInt64() > 0);
        JsonElement[] scaling = Items(programs[0], "scaling");
        Assert.Equal([1, 2], scaling.Select(point => point.GetProperty("workers").GetInt32()));
        double speedUp =
            scaling[0].GetProperty("compute_seconds").GetDouble() / scaling[1].GetProperty("compute_seconds").GetDouble();
        Assert.Equal(1, scaling[1].GetProperty("speedup").GetDouble() / speedUp, tolerance: 0.01);
        Assert.Equal(1, 2 * scaling[1].GetProperty("efficiency").GetDouble() / speedUp, tolerance: 0.01);
    }

    [Theory]
    [InlineData("lpa puts 100% of the vertices into one giant community", "planted:n=1500,mixing=0.9", "--programs", "lpa")]
    [InlineData("lpa did not converge", Planted, "--programs", "lpa", "--max-supersteps", "2")]
    [InlineData("fluidc finds too few communities", Planted, "--programs", "fluidc", "--k", "10")]
    [InlineData("louvain puts 100% of the vertices", Planted, "--programs", "louvain", "--set", "louvain.resolution=0.3")]
    [InlineData("Random graphs reach as much", "planted:n=1500,mixing=1", "--programs", "louvain")]
    public void DoubtfulResult_IsWarnedOf(string warning, params string[] arguments)
    {
        ProcessResult run = Compare([.. arguments, "--runs", "1"]).AssertExit(0, warning);

        Assert.Contains(Items(run.Json, "warnings"), item => item.GetString()!.Contains(warning, StringComparison.Ordinal));
    }

    [Fact]
    public void ClearResult_IsPrintedWithoutWarnings()
    {
        ProcessResult run = BspGraphCli.Run("compare", "planted:n=1500,mixing=0.05", "--programs", "louvain").AssertSuccess();

        Assert.Matches(@"\nNMI +1\.000\n", run.Output);
        Assert.DoesNotContain("warning", run.Error);
    }

    [Fact]
    public void EmptyGraph_IsRefused() => Compare(_folder.Write("empty.txt", "")).AssertExit(2, "nothing to compare");

    [Theory]
    [InlineData("Did you mean louvain?", "--programs", "luvain")]
    [InlineData("wcc finds no communities", "--programs", "wcc")]
    [InlineData("--k is for fluidc", "--programs", "lpa", "--k", "2")]
    [InlineData("--runs must be a whole number from 1", "--runs", "0")]
    [InlineData("--workers must be a whole number", "--workers", "1,,2")]
    [InlineData("--set takes PROGRAM.OPTION=VALUE", "--set", "epsilon=1")]
    [InlineData("demon is not among the programs", "--programs", "lpa", "--set", "demon.epsilon=1")]
    [InlineData("epsilon", "--set", "demon.epsylon=1")]
    [InlineData("given twice", "--k", "2", "--set", "fluidc.k=3")]
    public void BadFlag_IsRefusedAndAnOldReportStays(string message, params string[] arguments)
    {
        string report = _folder.Write("report.html", "old");

        Compare([Triangles, "--report", report, .. arguments]).AssertExit(2, message);

        Assert.Equal("old", File.ReadAllText(report));
    }

    private static ProcessResult Compare(params string[] arguments) =>
        BspGraphCli.Run(["compare", .. arguments, "--summary", "-"]);

    private static JsonElement[] Items(JsonElement owner, string name) => [.. owner.GetProperty(name).EnumerateArray()];

    private static double Figure(JsonElement run, string name) => run.GetProperty("result").GetProperty(name).GetDouble();
}
