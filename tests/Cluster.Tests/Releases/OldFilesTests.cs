using BspGraph.Tests;

namespace BspGraph.Cluster.Tests.Releases;

public sealed class OldFilesTests
{
    private static readonly string Plain = OldRelease.PathOf("plain.txt");
    private static readonly string Partition = OldRelease.PathOf("partition.tsv");

    [Theory]
    [InlineData]
    [InlineData("--workers", "3")]
    public void PlainBinaryGraph_IsTheGraphOfItsText(params string[] where) => Assert.Equal(
        Runs.Undisturbed("pagerank", Plain), Runs.Undisturbed(["pagerank", OldRelease.PathOf("plain.bspg"), .. where]));

    [Theory]
    [InlineData]
    [InlineData("--workers", "3")]
    public void BinaryGraphWithWeightsArcsAndTextIds_IsTheGraphOfItsText(params string[] where) => Assert.Equal(
        Runs.Undisturbed("sssp", OldRelease.PathOf("named.txt"), "--source", "né1", "--directed", "--repeats", "sum"),
        Runs.Undisturbed(["sssp", OldRelease.PathOf("named.bspg"), "--source", "né1", .. where]));

    [Fact]
    public void PartitionTable_PlacesEveryVertexAsItSays()
    {
        using var folder = new TempFolder();
        string saved = folder.PathOf("saved.tsv");

        string rows = Runs.Undisturbed("pagerank", Plain, "--workers", "2", "--partition", Partition, "--save-partition", saved);

        Assert.Equal(Runs.Undisturbed("pagerank", Plain), rows);
        Assert.Equal(File.ReadAllText(Partition), File.ReadAllText(saved));
    }

    [Theory]
    [InlineData]
    [InlineData("--workers", "3")]
    public void CompiledPlugin_GivesWhatItGaveThen(params string[] where)
    {
        string[] tour = ["tour", Plain, "--plugin", OldRelease.Plugin, "--hub", "5", "--pace", "flat-out", "--start", Partition];

        var run = BspGraphCli.Run(["run", .. tour, "-o", "-", .. where]);

        Assert.Equal(OldRelease.Text("tour.tsv"), run.AssertExit(0, "The tour took 15 supersteps.").Output);
    }
}
