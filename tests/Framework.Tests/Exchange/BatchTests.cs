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
    public void Columns_RoundTripAtEveryWidthAndLength_AndACutOneIsRefused()
    {
        var random = new Random(1);
        long[][] columns =
        [
            .. from width in Enumerable.Range(0, 65)
               from length in new[] { 1, 2, 7, 9, 17, Triples.Most }
               let least = random.NextInt64(long.MinValue, long.MaxValue)
               select Enumerable.Range(0, length)
                   .Select(_ => least + (width == 0 ? 0 : random.NextInt64(long.MinValue, long.MaxValue) >>> (64 - width)))
                   .ToArray(),
        ];
        using var batch = new Batch();
        Array.ForEach(columns, column => batch.WriteColumn(column));

        long[][] ReadAll()
        {
            var reader = new BatchReader(batch.All);
            long[][] read = Array.ConvertAll(columns, column => new long[column.Length]);
            Array.ForEach(read, column => reader.ReadColumn(column));
            Assert.False(reader.HasMore);
            return read;
        }

        Assert.Equal(columns, ReadAll());
        batch.Truncate(batch.Length - 1);
        Assert.Throws<InvalidDataException>(ReadAll);
    }

    [Fact]
    public void DensestRuns_HoldNoMoreDistinctNumbersThanTheirBytesPromise() =>
        Assert.All(Enumerable.Range(1, Triples.Most), count =>
        {
            long[] cells = new long[Triples.Cells];
            Enumerable.Range(0, count).Select(number => (long)number).ToArray().CopyTo(cells, 0);
            using var batch = new Batch();

            new Triples(cells, count).Write(batch);

            Assert.InRange(count, 1, Triples.MostDistinctIn(batch.Length));
        });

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
