using BspGraph.Formats.Files;

namespace BspGraph.Formats.Tests.Files;

public sealed class StoppingTests : GraphFiles
{
    /// <summary>No edge reaches a sink, so only the file itself can notice.</summary>
    [Theory]
    [InlineData("edges")]
    [InlineData("adjacency")]
    [InlineData("matrix")]
    [InlineData("mtx")]
    [InlineData("metis")]
    [InlineData("dimacs")]
    [InlineData("pajek")]
    [InlineData("gml")]
    [InlineData("graphml")]
    [InlineData("graphson")]
    public void ReaderOfBlankLines_NoticesACancellation(string format)
    {
        using var stop = new CancellationTokenSource();
        var file = new InputFile(Write("g", new string('\n', 1 << 20)), "g", new Opening { Cancellation = stop.Token });
        stop.Cancel();
        Assert.Throws<OperationCanceledException>(() => Graph.Load(new OpenedFile(file, format), null, Cancellation));
    }

    [Fact]
    public void FileThatUnpacksPastTheLimit_NeedsTheFlag()
    {
        byte[] frame = StorageTests.Compress("zstd", new string('\n', 16 << 20));
        string path = Write("g.zst", [.. Enumerable.Repeat(frame, 66).SelectMany(bytes => bytes)]);
        long Unpack(bool unlimited)
        {
            using var text = new InputFile(path, "g.zst", new Opening { UnlimitedExpansion = unlimited }).OpenText();
            var (buffer, bytes) = (new byte[1 << 20], 0L);
            for (int read; (read = text.Read(buffer)) > 0;)
            {
                bytes += read;
            }

            return bytes;
        }

        Refused(() => Unpack(unlimited: false), "unpacks to more than", "--unlimited-expansion");
        Assert.Equal(66L << 24, Unpack(unlimited: true));
    }

    private sealed class OpenedFile(InputFile file, string format) : GraphSource
    {
        public override void Read(GraphLoad load) =>
            GraphFormat.Named(format).Read(new Reading(load, new(), 0, 1, load.Expect) { Parts = [file] });
    }
}
