using ParquetSharp;

namespace BspGraph.Formats.Tests.Columnar;

public sealed class ParquetTests : GraphFiles
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(5)]
    public void PartsWithNullableNarrowColumns_AreRead(int workers)
    {
        WritePart("out/part-0.snappy.parquet", [1, 2]);
        WritePart("out/part-1.snappy.parquet", [3]);
        using var graph = LoadInShares(Folder.PathOf("out"), workers, options: new() { Directed = true }, threads: 2);
        Assert.Equal("1>x:0.1 2>x:0.1 3>x:0.1", Spell(graph));
    }

    [Fact]
    public void NullId_NamesItsRow()
    {
        WritePart("g.parquet", [1, null]);
        Refused(() => ReadPath(Folder.PathOf("g.parquet")), "g.parquet, row 2", "empty");
        Assert.Equal("1-x:0.1", RankedLoad.Everywhere(Folder.PathOf("g.parquet"), "missing=").Graph);
    }

    [Fact]
    public void PackedFile_IsRead()
    {
        WritePart("g.parquet", [1]);
        using var packer = new ZstdSharp.Compressor();
        Assert.Equal("1-x:0.1", ReadPath(Write("g.zst", packer.Wrap(File.ReadAllBytes(Folder.PathOf("g.parquet"))).ToArray())));
    }

    [Fact]
    public void CutFile_IsRefused()
    {
        WritePart("g.parquet", [1]);
        byte[] file = File.ReadAllBytes(Folder.PathOf("g.parquet"));
        Refused(() => ReadPath(Write("g.parquet", file[..^9])), "cut short");
    }

    /// <summary>One row group for each source.</summary>
    private void WritePart(string name, int?[] sources)
    {
        using var writer = new ParquetFileWriter(
            Write(name, ""), [new Column<float>("Weight"), new Column<string>("dst"), new Column<int?>("src")]);
        foreach (int? id in sources)
        {
            using var group = writer.AppendRowGroup();
            group.NextColumn().LogicalWriter<float>().WriteBatch([0.1f]);
            group.NextColumn().LogicalWriter<string>().WriteBatch(["x"]);
            group.NextColumn().LogicalWriter<int?>().WriteBatch([id]);
        }

        writer.Close();
    }
}
