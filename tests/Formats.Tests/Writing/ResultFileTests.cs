namespace BspGraph.Formats.Tests.Writing;

public sealed class ResultFileTests : GraphFiles
{
    private static readonly Table _distances = new(
        [new Column("vertex", new long[] { -3, 1, 2 }),
            new Column("distance", new[] { 0.1 + 0.2, 1e-12, double.PositiveInfinity })]);

    [Theory]
    [InlineData("r.tsv", "vertex\tdistance\n-3\t0.30000000000000004\n1\t1E-12\n2\tInfinity\n")]
    [InlineData("r.CSV", "vertex,distance\n-3,0.30000000000000004\n1,1E-12\n2,Infinity\n")]
    [InlineData("r.jsonl", """
        {"vertex":-3,"distance":0.30000000000000004}
        {"vertex":1,"distance":1E-12}
        {"vertex":2,"distance":"Infinity"}

        """)]
    public void Result_HasExactlyTheseBytes(string name, string expected) => Assert.Equal(expected, Written(name, _distances));

    [Fact]
    public void IdThatLooksLikeAFormula_IsTextInCsvAndExactInTsv()
    {
        var table = new Table([new Column("vertex", new[] { "=1+1", "@x", "-5", "a;=b" }), new Column("c", new long[4])]);
        Assert.Equal("vertex,c\n\"'=1+1\",0\n\"'@x\",0\n-5,0\n\"a;=b\",0\n", Written("r.csv", table));
        Assert.Equal("vertex\tc\n=1+1\t0\n@x\t0\n-5\t0\na;=b\t0\n", Written("r.tsv", table));
    }

    [Fact]
    public void FailureHalfway_LeavesTheOldFileAndNoOther()
    {
        static IEnumerable<Table> Failing()
        {
            yield return new Table([new Column("vertex", new long[100_000])]);
            throw new IOException("A worker is lost.");
        }

        string path = Write("r.tsv", "old");
        Assert.Throws<IOException>(() => ResultFile.Write(path, Failing(), null, Cancellation));
        Assert.Throws<OperationCanceledException>(() => ResultFile.Write(path, [_distances], null, new CancellationToken(true)));
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(Folder.Root))));
    }

    [Fact]
    public void LinkAndPermissions_Survive()
    {
        if (OperatingSystem.IsWindows())
        {
            Assert.Skip("Needs Unix file modes.");
            return;
        }

        string target = Write("real.tsv", "old");
        File.SetUnixFileMode(target, UnixFileMode.UserRead | UnixFileMode.UserWrite);
        var link = File.CreateSymbolicLink(Folder.PathOf("link.tsv"), target);
        Assert.Equal(Written("link.tsv", _distances), File.ReadAllText(target));
        Assert.Equal(target, new FileInfo(link.FullName).LinkTarget);
        Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(target));
    }

    [Theory]
    [InlineData("missing/r.tsv", "folder does not exist")]
    [InlineData("r.xlsx", ".csv")]
    [InlineData("r.tsv.bz2", ".gz")]
    [InlineData("", "not a file's name")]
    public void BadPath_IsRefusedBeforeTheWork(string name, string reason) =>
        Assert.Contains(reason, Assert.Throws<InputException>(() => ResultFile.Check(Folder.PathOf(name))).Message);

    [Fact]
    public void ParquetBytes_DoNotDependOnHowRowsArrive()
    {
        static Table Rows(int first, int count) =>
            new([new Column("vertex", Enumerable.Range(first, count).Select(id => (long)id).ToArray())]);
        ResultFile.Write(Folder.PathOf("a.parquet"), [Rows(0, 10)], null, Cancellation);
        ResultFile.Write(Folder.PathOf("b.parquet"), [Rows(0, 3), Rows(3, 0), Rows(3, 7)], null, Cancellation);
        Assert.Equal(File.ReadAllBytes(Folder.PathOf("a.parquet")), File.ReadAllBytes(Folder.PathOf("b.parquet")));
    }

    private string Written(string name, Table table)
    {
        ResultFile.Write(Folder.PathOf(name), [table], null, Cancellation);
        return File.ReadAllText(Folder.PathOf(name));
    }
}
