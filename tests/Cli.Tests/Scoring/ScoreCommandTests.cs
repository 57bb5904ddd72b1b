using System.Text.Json;
using BspGraph.Tests;

namespace BspGraph.Cli.Tests.Scoring;

public sealed class ScoreCommandTests : IDisposable
{
    private const double Tolerance = 1e-10;
    private const string Halves = "vertex\tcommunity\n0\t0\n1\t0\n2\t0\n3\t1\n4\t1\n5\t1\n";

    private readonly TempFolder _folder = new();

    private string Triangles => _folder.Write("graph.txt", "0 1\n1 2\n0 2\n3 4\n4 5\n3 5\n2 3\n");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void TwoTriangles_GetEveryScore()
    {
        string truth = _folder.Write("truth.txt", "0 1 2 3\n4 5\n");

        JsonElement summary = Score(Triangles, _folder.Write("found.tsv", Halves), "--truth", truth).AssertSuccess().Json;

        JsonElement result = summary.GetProperty("result");
        (string Name, double Value)[] expected =
        [
            ("modularity", 5 / 14.0), ("communities", 2), ("coverage", 6 / 7.0), ("conductance", 1 / 7.0), ("disconnected", 0),
            ("ari", 12 / 37.0), ("precision", (1 + 2 / 3.0) / 2), ("recall", (0.75 + 1) / 2), ("f1", (6 / 7.0 + 0.8) / 2),
        ];
        Assert.All(expected, score => Assert.Equal(score.Value, result.GetProperty(score.Name).GetDouble(), Tolerance));
        Assert.Equal(
            [0.75, 1], summary.GetProperty("ranked").GetProperty("recall").EnumerateArray().Select(value => value.GetDouble()));
    }

    [Theory]
    [InlineData]
    [InlineData("--workers", "2")]
    public void Cover_ScoresOneAgainstItselfAndLessAgainstAPart(params string[] placement)
    {
        (string cover, string part) = (_folder.Write("cover.txt", "0 1 2\n2 3 4\n"), _folder.Write("part.txt", "0 1 2\n"));
        JsonElement Against(string truth) =>
            Score([Triangles, cover, "--truth", truth, .. placement]).AssertSuccess().Json.GetProperty("result");

        JsonElement same = Against(cover);

        Assert.Equal(1, same.GetProperty("nmi").GetDouble(), Tolerance);
        Assert.Equal(JsonValueKind.Null, same.GetProperty("ari").ValueKind);
        Assert.InRange(Against(part).GetProperty("nmi").GetDouble(), 0.1, 0.9);
    }

    // The expected values are igraph 0.10.2's and scikit-learn 1.2.1's. The graph has loops, and repeats in both directions.
    [Fact]
    public void EmailGraph_ScoresAsInIgraphAndScikitLearn()
    {
        string graph = TestData.PathOf("snap/email-Eu-core.txt");
        string departments = TestData.PathOf("snap/email-Eu-core-department-labels.txt");
        string blocks =
            _folder.Write("blocks.txt", string.Concat(Enumerable.Range(0, 1005).Select(vertex => $"{vertex} {vertex / 20}\n")));

        JsonElement result = Score(graph, departments, "--truth", blocks).AssertSuccess().Json.GetProperty("result");

        Assert.Equal(0.31376110287061243, result.GetProperty("modularity").GetDouble(), Tolerance);
        Assert.Equal(0.3167864674817424, result.GetProperty("nmi").GetDouble(), Tolerance);
        Assert.Equal(0.04080011339917186, result.GetProperty("ari").GetDouble(), Tolerance);
        Assert.Equal(30, result.GetProperty("disconnected").GetInt32());
    }

    [Fact]
    public void PartialTruthWithAStranger_IsScoredOverItsVerticesAndSaysSo()
    {
        string truth = _folder.Write("truth.txt", "0 a\n1 a\n4 b\n99 b\n");

        ProcessResult run = Score(Triangles, _folder.Write("found.tsv", Halves), "--truth", truth);

        run.AssertExit(0, "such as '99'", "covers 3 of 6 vertices");
        Assert.Equal(1, run.Json.GetProperty("result").GetProperty("f1").GetDouble());
    }

    [Fact]
    public void ForeignIds_AreRefused() =>
        Score(Triangles, _folder.Write("found.txt", "ann 1\nbob 1\ncy 2\n"))
            .AssertExit(2, "found.txt", "none of its vertices is in the graph");

    [Fact]
    public void Resolution_ScalesTheChanceTermAndMustBeANumber()
    {
        string found = _folder.Write("found.tsv", Halves);

        JsonElement result = Score(Triangles, found, "--resolution", "2").AssertSuccess().Json.GetProperty("result");

        Assert.Equal(6 / 7.0 - 1, result.GetProperty("modularity").GetDouble(), Tolerance);
        Score(Triangles, found, "--resolution", "NaN").AssertExit(2, "--resolution must be a number");
    }

    private static ProcessResult Score(params string[] arguments) => BspGraphCli.Run(["score", .. arguments, "--summary", "-"]);
}
