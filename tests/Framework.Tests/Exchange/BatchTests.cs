using BspGraph.Exchange;

namespace BspGraph.Framework.Tests;

public class BatchTests
{
    [Fact]
    public void PackedNumbers_RoundTripAtEveryWidth()
    {
        long[] numbers = [.. Enumerable.Range(0, 64).SelectMany(bit => new[] { 1L << bit, (1L << bit) - 1, -(1L << bit) }), 0];
        using var batch = new Batch();
        Array.ForEach(numbers, batch.WritePacked);

        var reader = new BatchReader(batch.All);
        Assert.Equal(numbers, numbers.Select(_ => reader.ReadPacked()));
        Assert.Throws<InvalidDataException>(() => reader.ReadPacked());
    }
}
