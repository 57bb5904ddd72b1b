using BspGraph.Exchange;
using BspGraph.Memory;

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

    [Fact]
    public void Triples_RoundTripAtEveryWidth_AndACutOneIsRefused()
    {
        long[] numbers = [.. Enumerable.Range(0, 64).SelectMany(bit => new[] { 1L << bit, (1L << bit) - 1, -(1L << bit) })];
        int[] small = [0, 2, Triple.Follows, 127, int.MaxValue];
        Triple[] triples = [.. numbers.Select((number, index) => new Triple(number, numbers[^(index + 1)], small[index % 5]))];
        using var batch = new Batch();
        Array.ForEach(triples, triple => batch.WriteTriple(triple.First, triple.Second, triple.Small));

        List<Triple> ReadAll()
        {
            List<Triple> read = [];
            for (var reader = new BatchReader(batch.All); reader.HasMore;)
            {
                read.AddRange(reader.ReadTriples(new Triple[7]));
            }

            return read;
        }

        Assert.Equal(triples, ReadAll());
        batch.Truncate(batch.Length - 1);
        Assert.Throws<InvalidDataException>(ReadAll);
    }

    [Fact]
    public void SpanOfOver2GiB_RoundTrips()
    {
        Assert.SkipWhen(
            Environment.GetEnvironmentVariable("BSPGRAPH_TEST_LARGE") is null, "Set BSPGRAPH_TEST_LARGE: this takes 2 GiB.");
        using var items = new NativeArray<long>((1 << 28) + 3);
        (items[0], items[1 << 27], items[items.Length - 1]) = (1, 2, 3);
        using var batch = new Batch();

        batch.WriteSpan<long>(items.Span);
        batch.WritePacked(42);

        var reader = new BatchReader(batch.All);
        Assert.True(reader.ReadSpan<long>().SequenceEqual(items.Span));
        Assert.Equal(42, reader.ReadPacked());
        Assert.False(reader.HasMore);
    }
}
