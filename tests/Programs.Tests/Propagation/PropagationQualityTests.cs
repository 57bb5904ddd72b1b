using BspGraph.Formats;
using BspGraph.Programs.Generators;
using BspGraph.Programs.Scores;
using BspGraph.Tests;

namespace BspGraph.Programs.Tests;

public class PropagationQualityTests
{
    // On football, the median NMI of igraph's label propagation is 0.870, and that of NetworkX's FluidC 0.892.
    [Theory]
    [InlineData("lpa", 32_768, 0.870)]
    [InlineData("lpa", 0, 0.870)]
    [InlineData("fluidc", 32_768, 0.892)]
    [InlineData("fluidc", 0, 0.892)]
    public void Football_IsFoundAsWellAsByThePeers(string program, int gatherLimit, double peer)
    {
        string path = TestData.PathOf("classic/football.gml");
        VertexLabels truth = LabelFile.Read(path, new() { Column = "value" });

        Assert.InRange(MedianNmi(GraphFile.Open(path), truth, program, gatherLimit, seeds: 21), peer - 0.02, 1);
    }

    [Theory]
    [InlineData("lpa", 32_768, 0.95)]
    [InlineData("lpa", 0, 0.95)]
    [InlineData("fluidc", 32_768, 0.8)]
    [InlineData("fluidc", 0, 0.8)]
    public void PlantedCommunities_AreFound(string program, int gatherLimit, double least)
    {
        var graph = GraphGenerator.Parse("planted:n=4000,mixing=0.3");
        int[] planted = graph.PlantedCommunities()!;
        var truth = new VertexLabels([.. planted.Select((_, vertex) => $"{vertex}")], [.. planted.Select(label => (long)label)]);

        Assert.InRange(MedianNmi(graph, truth, program, gatherLimit, seeds: 5), least, 1);
    }

    private static double MedianNmi(GraphSource source, VertexLabels truth, string program, int gatherLimit, int seeds)
    {
        using var graph = Graph.Load(source, cancellation: TestContext.Current.CancellationToken);
        var known = Cover.FromMemberships(graph.VertexCount, truth.Vertices.Select(graph.IndexOf).Zip(truth.Labels));
        return Enumerable.Range(1, seeds).Select(seed =>
        {
            PropagationProgram instance = program == "lpa"
                ? new Lpa(new() { GatherLimit = gatherLimit })
                : new FluidC(new() { K = known.Count, GatherLimit = gatherLimit });
            IReadOnlyList<long> labels = graph.Run(instance, new() { Seed = seed, Threads = 1 }).Values;
            return PartitionAgreement.Of(known, Cover.FromMemberships(graph.VertexCount, labels.Index()))!.Value.Nmi;
        }).Order().ElementAt(seeds / 2);
    }
}
