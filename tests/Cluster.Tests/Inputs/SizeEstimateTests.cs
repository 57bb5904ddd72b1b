using System.IO.Compression;
using BspGraph.Formats;
using BspGraph.Tests;

namespace BspGraph.Cluster.Tests.Inputs;

public sealed class SizeEstimateTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("g.txt", 0.95)]
    [InlineData("g.txt.gz", 0.25)]
    [InlineData("g.bin", 1)]
    [InlineData("g.bspg", 1)]
    public void EstimatedEdges_AreNearTheTruthAndNotAbove(string name, double leastShare)
    {
        const int Edges = 100_000;
        string path = _folder.PathOf(name);
        string text = _folder.Write(
            "g.txt", string.Concat(Enumerable.Range(0, Edges).Select(edge => $"{edge} {Edges + (edge * 7919L % Edges)}\n")));
        if (name.EndsWith(".gz", StringComparison.Ordinal))
        {
            using var packed = new GZipStream(File.Create(path), CompressionLevel.Optimal);
            packed.Write(File.ReadAllBytes(text));
        }
        else if (path != text)
        {
            BspGraphCli.Run("convert", text, path).AssertSuccess();
        }

        Assert.InRange(GraphFile.Open(path).EstimateSize()!.Value.Edges, leastShare * Edges, 1.05 * Edges);
    }

    [Fact]
    public void MissingFile_IsLeftToTheReader() => Assert.Null(GraphFile.Open(_folder.PathOf("none.txt")).EstimateSize());
}
