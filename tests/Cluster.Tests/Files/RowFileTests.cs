using BspGraph.Protocol;
using BspGraph.Protocol.Files;

namespace BspGraph.Cluster.Tests.Files;

public sealed class RowFileTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(8192)]
    [InlineData(20_000)]
    public void RowsOfEveryType_ComeBackTheSame(int count)
    {
        var table = Sample(count);

        List<Table> back = [.. RowFile.Read(() => new MemoryStream(Bytes(table)))];

        Assert.NotEmpty(back);
        Assert.Equal(table.Ranks!, back.SelectMany(part => part.Ranks!));
        Assert.All(table.Columns, column => Assert.Equal(
            column.Values.Cast<object>(), back.SelectMany(part => part[column.Name].Values.Cast<object>())));
    }

    [Fact]
    public void WholeNumbersOfAnySpread_ComeBackTheSame() => Assert.All(Enumerable.Range(0, 64), bit =>
    {
        long[] numbers = [-3, (1L << bit) - 4, (1L << bit) - 3, 0];

        var back = RowFile.Read(() => new MemoryStream(Bytes(new Table([new Column("vertex", numbers)])))).Single();

        Assert.Equal(numbers, back["vertex"].Values);
    });

    [Fact]
    public void FileCutAtAnyByte_IsRefused()
    {
        byte[] file = Bytes(Sample(3));

        Assert.All(Enumerable.Range(0, file.Length), length =>
            Assert.Throws<ClusterException>(() => RowFile.Read(() => new MemoryStream(file, 0, length)).ToList()));
    }

    [Fact]
    public void FileWithAnyByteChanged_IsRefused() => Assert.All(Enumerable.Range(0, Bytes(Sample(3)).Length), position =>
    {
        byte[] file = Bytes(Sample(3));
        file[position] ^= 1;
        Assert.Throws<ClusterException>(() => RowFile.Read(() => new MemoryStream(file)).ToList());
    });

    private static byte[] Bytes(Table table) => [.. RowFile.Write([table]).SelectMany(record => record)];

    private static Table Sample(int count)
    {
        long[] numbers = [.. Enumerable.Range(0, count).Select(row => long.MinValue + row)];
        return new Table(
        [
            new Column("vertex", numbers.Select(number => $"é\t{number}").ToArray()),
            new Column("community", numbers),
            new Column("distance", numbers.Select(number => number % 3 == 0 ? double.PositiveInfinity : 1.0 / number).ToArray()),
        ])
        { Ranks = numbers };
    }
}
