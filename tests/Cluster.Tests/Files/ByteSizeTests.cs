using BspGraph.Protocol.Files;

namespace BspGraph.Cluster.Tests.Files;

public sealed class ByteSizeTests
{
    [Theory]
    [InlineData("1048576", 1L << 20)]
    [InlineData("512Mi", 512L << 20)]
    [InlineData("1.5 GiB", 3L << 29)]
    [InlineData("2G", 2_000_000_000L)]
    [InlineData("10kb", 10_000L)]
    [InlineData("", null)]
    [InlineData("0", null)]
    [InlineData("-1G", null)]
    [InlineData("NaN", null)]
    [InlineData("99999999999Ti", null)]
    public void Size_IsReadAsKubernetesWritesIt(string text, long? bytes) => Assert.Equal(bytes, ByteSize.Parse(text));
}
