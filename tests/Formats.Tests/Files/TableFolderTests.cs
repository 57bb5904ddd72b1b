namespace BspGraph.Formats.Tests.Files;

public sealed class TableFolderTests : GraphFiles
{
    [Theory]
    [InlineData("t/.hoodie/hoodie.properties", "t", "Hudi")]
    [InlineData("t/metadata/v1.metadata.json", "t", "Iceberg")]
    [InlineData("t/metadata/v1.metadata.json", "t/data/day=1", "Iceberg")]
    [InlineData("t/data/_delta_log/00000000000000000000.json", "t/data/day=1", "Delta Lake")]
    [InlineData("t/_delta_log/00000000000000000007.json", "t", "Delta Lake")]
    public void TableWhoseLiveFilesAreUnknown_IsRefusedByName(string marker, string folder, string format)
    {
        Write("t/data/day=1/part-0.txt", "1 2\n");
        Write(marker, "{}");
        Refused(() => ReadPath(Folder.PathOf(folder)), format);
    }

    [Theory]
    [InlineData("""{"add":{"path":"a b.txt","deletionVector":{"cardinality":1}}}""", "deletion vectors")]
    [InlineData("""{"protocol":{"readerFeatures":["unheardOf"]}}""", "unheardOf")]
    [InlineData("""{"add":{"path":"../outside.txt"}}""", "lacks 1 of its files")]
    public void DeltaTable_GivesItsLiveFilesUntilItsLogCannotBeFollowed(string action, string reason)
    {
        string live = Write("t/a b.txt", "1 2\n");
        Write("t/unfinished.txt", "2 3\n");
        Write("outside.txt", "3 4\n");
        Write("t/_delta_log/00000000000000000000.json", """{"add":{"path":"a%20b.txt"}}""");
        Assert.Equal([live], GraphFile.FilesOf(Folder.PathOf("t")));
        Write("t/_delta_log/00000000000000000001.json", action);
        Refused(() => ReadPath(Folder.PathOf("t")), "Delta Lake", reason);
    }

    [Fact]
    public void TextPartsWithAnEndInTheirFolder_AreRefused()
    {
        Write("t/user=1/part-0.csv", "item,ts\n2,100\n");
        Refused(() => ReadPath(Folder.PathOf("t")), "'user', which stands in the folders' names");
    }
}
