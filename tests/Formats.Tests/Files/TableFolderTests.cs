namespace BspGraph.Formats.Tests.Files;

public sealed class TableFolderTests : GraphFiles
{
    internal const string Checkpoint = "_delta_log/00000000000000000002.checkpoint.parquet";

    internal static string Snapshot(int files, int bytes, int deletes = 0) => $$$"""
        {"current-snapshot-id":7,"snapshots":[{"snapshot-id":6},{"snapshot-id":7,"summary":
        {"total-data-files":"{{{files}}}","total-files-size":"{{{bytes}}}","total-delete-files":"{{{deletes}}}"}}]}
        """;

    [Theory]
    [InlineData("t/.hoodie/hoodie.properties", "t", "Hudi")]
    [InlineData("t/data/day=1/.hoodie_partition_metadata", "t/data/day=1", "Hudi")]
    [InlineData("t/metadata/v1.metadata.json", "t", "Iceberg")]
    [InlineData("t/metadata/v1.metadata.json", "t/data/day=1", "Iceberg")]
    [InlineData("t/data/_delta_log/00000000000000000007.json", "t/data/day=1", "Delta Lake")]
    [InlineData("t/_delta_log/00000000000000000007.checkpoint.0000000001.0000000002.parquet", "t", "lacks the commit 0")]
    public void TableWhoseLiveFilesAreUnknown_IsRefusedByName(string marker, string folder, string format)
    {
        Write("t/data/day=1/part-0.txt", "1 2\n");
        Write(marker, "{}");
        Refused(() => ReadPath(Folder.PathOf(folder)), format);
    }

    [Theory]
    [InlineData(1, 8, 0)]
    [InlineData(2, 9, 0)]
    [InlineData(2, 8, 1)]
    public void IcebergTable_IsReadWhileItsSnapshotCountsAllItsFiles(int files, int bytes, int deletes)
    {
        Write("t/data/day=1/a.txt", "1 2\n");
        Write("t/data/day=2/b.txt", "2 3\n");
        Write("t/metadata/v9.metadata.json", Snapshot(files: 2, bytes: 8));
        Assert.All(["t", "t/data/"], folder => Assert.Equal("1-2 2-3", ReadPath(Folder.PathOf(folder))));
        Assert.Equal("2-3", ReadPath(Folder.PathOf("t/data/day=2")));
        Write("t/metadata/v10.metadata.json", Snapshot(files, bytes, deletes));
        Refused(() => ReadPath(Folder.PathOf("t/data/day=2")), "Iceberg");
    }

    [Theory]
    [InlineData("t/.hoodie/40.replacecommit", "were replaced")]
    [InlineData("t/eu/.b-0_20.log.1_0-1-1", "log files")]
    [InlineData("t/eu/notes.txt", "'notes.txt'")]
    public void HudiTable_GivesEachGroupsLastCommittedFileUntilThatIsNotAll(string addition, string reason)
    {
        Array.ForEach(
            [".hoodie/20.commit", ".hoodie/timeline/25_26.commit", ".hoodie/30.inflight", "eu/.hoodie_partition_metadata"],
            marker => Write("t/" + marker, ""));
        Write("t/eu/a-0_0-1-1_10.txt", "1 2\n");
        Write("t/eu/b-0_0-1-1_20.txt", "7 8\n");
        Write("t/eu/b-0_0-2-2_25.txt", "2 3\n");
        Write("t/eu/b-0_0-3-3_30.txt", "8 9\n");
        Assert.All(["t", "t/eu"], folder => Assert.Equal("1-2 2-3", ReadPath(Folder.PathOf(folder))));
        Write(addition, "5 6\n");
        Refused(() => ReadPath(Folder.PathOf("t")), "Hudi", reason);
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

    [Fact]
    public void PartsWhoseOwnColumnsNameTwoThings_AreReadInAnyFolders()
    {
        Write("t/region=eu/part-0.csv", "user,item\n2,100\n");
        Assert.Equal("2-100", ReadPath(Folder.PathOf("t")));
    }
}
