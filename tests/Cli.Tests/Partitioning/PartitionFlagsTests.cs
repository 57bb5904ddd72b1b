using System.Text.Json;
using BspGraph.Tests;

namespace BspGraph.Cli.Tests;

public sealed class PartitionFlagsTests : IDisposable
{
    private const string Triangles = "10 11\n11 12\n10 12\n23 24\n24 25\n23 25\n12 23\n";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void SavedPartition_IsWhatPlanSavesAndGivesTheSameRun()
    {
        const string Graph = "planted:n=5000";
        (string saved, string planned) = (_folder.PathOf("parts.csv"), _folder.PathOf("planned.csv"));
        string[] run = ["run", "wcc", Graph, "--workers", "3", "--summary", "-"];
        JsonElement first =
            BspGraphCli.Run([.. run, "--partitioner", "boundary", "--save-partition", saved]).AssertSuccess().Json;
        JsonElement again = BspGraphCli.Run([.. run, "--partition", saved]).AssertSuccess().Json;
        BspGraphCli.Run("plan", Graph, "--workers", "3", "--partitioner", "boundary", "--save-partition", planned)
            .AssertSuccess();

        Assert.Equal(Column(first, "mirrors"), Column(again, "mirrors"));
        Assert.Equal(File.ReadAllText(planned), File.ReadAllText(saved));
        Assert.Equal("vertex,worker", File.ReadLines(saved).First());
    }

    [Fact]
    public void MetisOutput_GoesByIdOrder()
    {
        string[] given =
            [_folder.Write("g.txt", Triangles), "--workers", "2", "--partition", _folder.Write("g.part.2", "1\n1\n0\n0\n0\n0\n")];
        Assert.Equal(
            "vertex\tworker\n10\t1\n11\t1\n12\t0\n23\t0\n24\t0\n25\t0\n",
            BspGraphCli.Run(["run", "wcc", .. given, "--save-partition", "-"]).AssertSuccess().Output);
        Assert.Equal([2, 1], Column(BspGraphCli.Run(["plan", .. given, "--summary", "-"]).AssertSuccess().Json, "mirrors"));
    }

    [Theory]
    [InlineData("0\n0\n0\n1\n1\n1\n", "takes 2 workers, and the job has 1")]
    [InlineData("0\n0\n0\n", "the graph has 6 vertices")]
    [InlineData("0\n0\n0.5\n0\n0\n0\n", "line 3")]
    [InlineData("vertex,worker\n10,0\n", "no part to 5")]
    public void BadPartition_IsRefused(string text, string message) =>
        BspGraphCli.Run("run", "wcc", _folder.Write("g.txt", Triangles), "--partition", _folder.Write("parts", text))
            .AssertExit(2, message);

    [Fact]
    public void PartitionAndPartitioner_AreRefusedTogether() =>
        BspGraphCli.Run("run", "wcc", "rgg:n=10", "--partition", "parts.tsv", "--partitioner", "hash")
            .AssertExit(2, "Give one of them");

    // METIS 5.1's volumes with -objtype=vol -ufactor=50, and degrees as vertex weights.
    [Theory]
    [InlineData("mid/email-Enron.txt.gz", 23_531)]
    [InlineData("snap/com-dblp.ungraph.txt.gz", 126_756)]
    public void Boundary_IsNoWorseThanMetisOnPublicGraphs(string file, long metis)
    {
        JsonElement plan = Plan(file, "boundary");
        long[] edges = Column(plan, "edges");
        Assert.InRange(Column(plan, "mirrors").Sum(), 1, metis);
        Assert.All(edges, load => Assert.InRange(load, 0.95 * edges.Average(), 1.05 * edges.Average()));
    }

    [Fact]
    public void Hierarchy_CostsUnderAFifthOfHashOnDblp()
    {
        double CostOf(string partitioner) => Plan("snap/com-dblp.ungraph.txt.gz", partitioner)
            .GetProperty("partitioners")[0].GetProperty("weighted_volume").GetDouble();
        Assert.InRange(CostOf("hierarchy"), 1, CostOf("hash") / 5);
    }

    [Fact]
    public void Plan_NumbersTheWorkersByDomainAsTheMasterDoes()
    {
        long[] VerticesFor(string domains) => Column(
            BspGraphCli.Run(
                "plan", "rgg:n=3000,extra=5", "--workers", "4", "--partitioner", "hierarchy", "--domains", domains,
                "--summary", "-").AssertSuccess().Json,
            "vertices");

        Assert.Equal(VerticesFor("a/1,a/2,b/1,b/2"), VerticesFor("a/1,b/1,a/2,b/2"));
    }

    private static JsonElement Plan(string file, string partitioner) => BspGraphCli.Run(
        "plan", TestData.PathOf(file), "--workers", "8", "--partitioner", partitioner, "--summary", "-",
        "--domains", "a/1/p,a/1/q,a/2/r,a/2/s,b/3/t,b/3/u,b/4/v,b/4/w").AssertSuccess().Json;

    private static long[] Column(JsonElement summary, string key) =>
        [.. summary.GetProperty("per_worker").EnumerateArray().Select(worker => worker.GetProperty(key).GetInt64())];
}
