using BspGraph.Formats;
using BspGraph.Tests;

namespace BspGraph.Programs.Tests;

/// <summary>The figures are igraph 0.10's median modularity over 5 seeds.</summary>
public class QualityTests
{
    [Theory]
    [InlineData("classic/karate.edges", 0.4188, 0.4198)]
    [InlineData("classic/dolphins.edges", 0.5196, 0.5265)]
    [InlineData("classic/football.gml", 0.6043, 0.6046)]
    [InlineData("classic/power.graph", 0.9361, 0.9386)]
    [InlineData("snap/email-Eu-core.txt", 0.4322, 0.4339)]
    [InlineData("mid/facebook_combined.txt", 0.8349, 0.8357)]
    [InlineData("mid/musae_facebook_edges.csv", 0.8126, 0.8178)]
    [InlineData("mid/email-Enron.txt.gz", 0.6113, 0.6245)]
    public void PublicGraph_IsNotBehindIgraph(string file, double louvain, double leiden)
    {
        using Graph graph = Load(file);
        double Median(Func<ModularityProgram> create) =>
            Enumerable.Range(1, 5).Select(seed => Run(graph, create(), seed)).Order().ElementAt(2);

        Assert.InRange(Median(() => new Louvain(new())), louvain - 0.003, 1);
        Assert.InRange(Median(() => new Leiden(new())), leiden - 0.003, 1);
    }

    [Fact]
    public void Dblp_IsAheadOfIgraph()
    {
        using Graph graph = Load("snap/com-dblp.ungraph.txt.gz");

        Assert.InRange(Run(graph, new Louvain(new()), 1), 0.826, 1);
        Assert.InRange(Run(graph, new Leiden(new()), 1), 0.832, 1);
    }

    [Fact]
    public void LeidenCappedAtOneLevel_KeepsItsOwnResult()
    {
        GraphSource graph = GraphFile.Open(TestData.PathOf("mid/musae_facebook_edges.csv"));
        Outcome good = Runs.Run(graph, () => new Leiden(new()));
        VertexLabels start = new([.. good.Rows.Select(row => row[0])], good.Integers());

        Assert.InRange(Runs.Run(graph, () => new Leiden(new() { Start = start, MaxLevels = 1 })).Figure("modularity"), 0.818, 1);
    }

    private static Graph Load(string file) =>
        Graph.Load(GraphFile.Open(TestData.PathOf(file)), new() { Weights = WeightUse.Ignored });

    private static double Run(Graph graph, ModularityProgram program, int seed) =>
        graph.Run(program, new() { Seed = seed }).Report.Figures["modularity"];
}
