using System.Text.Json;
using BspGraph.Cli.Graph500;
using BspGraph.Tests;

namespace BspGraph.Cli.Tests;

public sealed class Graph500Tests
{
    private const double Far = double.PositiveInfinity;

    [Fact]
    public void Kronecker_Has64ValidSearchesOfEachKernelAndTheirHarmonicMean()
    {
        JsonElement result = BspGraphCli.Run("graph500", "kronecker:scale=9,weights=uniform", "--summary", "-")
            .AssertSuccess().Json.GetProperty("result");

        foreach (JsonElement kernel in (JsonElement[])[result.GetProperty("bfs"), result.GetProperty("sssp")])
        {
            JsonElement[] searches = [.. kernel.GetProperty("searches").EnumerateArray()];
            double secondsPerEdge =
                searches.Average(
                    search => search.GetProperty("seconds").GetDouble() / search.GetProperty("traversed_edges").GetDouble());
            Assert.Equal(64, searches.Select(search => search.GetProperty("source").GetString()).Distinct().Count());
            Assert.Equal(1, kernel.GetProperty("harmonic_mean_teps").GetDouble() * secondsPerEdge, 1e-9);
        }
    }

    [Fact]
    public void TextIdsOnWorkers_CountEachSourcesComponent()
    {
        using var folder = new TempFolder();
        string graph = folder.Write("graph.txt", "a b 1\nb c 0\nc c 2\nx y 1\nlone lone 1\n");

        JsonElement searches =
            BspGraphCli.Run("graph500", graph, "--workers", "2", "--summary", "-").AssertExit(0, "Only 5 vertices")
            .Json.GetProperty("result").GetProperty("sssp").GetProperty("searches");

        Assert.Equal(
            ["a 3", "b 3", "c 3", "x 1", "y 1"],
            searches.EnumerateArray().Select(search => $"{search.GetProperty("source")} {search.GetProperty("traversed_edges")}")
                .Order());
    }

    [Theory]
    [InlineData(new[] { 0, 1, 2, 2, Far, Far }, new[] { 0, 0, 1, 2, 4, 5 }, null)]
    [InlineData(new[] { 1, 2, 3, 3, Far, Far }, new[] { 0, 0, 1, 2, 4, 5 }, "not the root")]
    [InlineData(new[] { 0, 1, 5, 5, Far, Far }, new[] { 0, 0, 0, 2, 4, 5 }, "shorter path")]
    [InlineData(new[] { 0, 1, 2, Far, Far, Far }, new[] { 0, 0, 1, 3, 4, 5 }, "shorter path")]
    [InlineData(new[] { 0, 1, 2, 2, Far, Far }, new[] { 0, 0, 1, 1, 4, 5 }, "no edge to its parent")]
    [InlineData(new[] { 0, 1, 1.5, 1.5, Far, Far }, new[] { 0, 0, 1, 2, 4, 5 }, "one edge further")]
    [InlineData(new[] { 0, 1, 2, 2, Far, Far }, new[] { 0, 0, 3, 2, 4, 5 }, "its own ancestor")]
    [InlineData(new[] { 0, 1, 2, 2, Far, Far }, new[] { 0, 0, 1, 2, 5, 5 }, "was not reached")]
    public void Validation_AcceptsOnlyATreeOfShortestPaths(double[] distances, int[] parents, string? fault)
    {
        using var graph = Graph.FromEdges([(0L, 1L, 1.0), (1, 2, 1), (0, 2, 5), (2, 3, 0), (4, 5, 1)]);
        var tree = new SearchTree(0, distances, parents);
        if (fault is null)
        {
            Assert.Equal(4, tree.Validate(graph, useWeights: true));
        }
        else
        {
            Assert.Contains(fault, Assert.Throws<InvalidDataException>(() => tree.Validate(graph, useWeights: true)).Message);
        }
    }
}
