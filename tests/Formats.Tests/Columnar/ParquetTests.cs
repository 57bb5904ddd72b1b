using Parquet;
using Parquet.Schema;

namespace BspGraph.Formats.Tests.Columnar;

public sealed class ParquetTests : GraphFiles
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(5)]
    public async Task PartsWithNullableNarrowColumns_AreRead(int workers)
    {
        await WritePart("out/part-0.snappy.parquet", [1, 2]);
        await WritePart("out/part-1.snappy.parquet", [3]);
        using var graph = LoadInShares(Folder.PathOf("out"), workers, options: new() { Directed = true }, threads: 2);
        Assert.Equal("1>x:0.1 2>x:0.1 3>x:0.1", Spell(graph));
    }

    [Fact]
    public async Task NullId_NamesItsRow()
    {
        await WritePart("g.parquet", [1, null]);
        Refused(() => ReadPath(Folder.PathOf("g.parquet")), "g.parquet, row 2", "empty");
    }

    [Fact]
    public async Task CutFile_IsRefused()
    {
        await WritePart("g.parquet", [1]);
        byte[] file = await File.ReadAllBytesAsync(Folder.PathOf("g.parquet"), Cancellation);
        Refused(() => ReadPath(Write("g.parquet", file[..^9])), "cut short");
    }

    /// <summary>One row group for each source.</summary>
    private async Task WritePart(string name, int?[] sources)
    {
        DataField weight = new DataField<float>("Weight"), target = new DataField<string>("dst"),
            source = new DataField<int?>("src");
        await using var stream = File.Create(Write(name, ""));
        await using var writer = await ParquetWriter.CreateAsync(
            new ParquetSchema(weight, target, source), stream, cancellationToken: Cancellation);
        foreach (int? id in sources)
        {
            using var group = writer.CreateRowGroup();
            await group.WriteAsync(weight, new ReadOnlyMemory<float>([0.1f]), cancellationToken: Cancellation);
            await group.WriteAsync(target, new[] { "x" });
            await group.WriteAsync<int>(source, new ReadOnlyMemory<int?>([id]), cancellationToken: Cancellation);
        }
    }
}
