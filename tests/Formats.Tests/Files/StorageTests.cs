using System.IO.Compression;
using System.Text;
using ICSharpCode.SharpZipLib.BZip2;

namespace BspGraph.Formats.Tests.Files;

public sealed class StorageTests : GraphFiles
{
    private const string Names = "source,target\nZoë,Jürgen\nZoë,€x\n";
    private const string NamesGraph = "Jürgen-Zoë Zoë-€x";

    private static readonly string _chain = string.Concat(
        Enumerable.Range(0, 3000).Select(vertex => $"{vertex} {vertex + 1} 1\n"));

    public static TheoryData<string> Compressions => ["gzip", "bzip2", "zstd", "zip"];

    internal static byte[] Compress(string compression, string text)
    {
        using var packed = new MemoryStream();
        using (var archive = compression == "zip" ? new ZipArchive(packed, ZipArchiveMode.Create) : null)
        using (Stream stream = compression switch
        {
            "gzip" => new GZipStream(packed, CompressionLevel.Optimal),
            "bzip2" => new BZip2OutputStream(packed, 1),
            "zstd" => new ZstdSharp.CompressionStream(packed),
            _ => archive!.CreateEntry("data/g.txt").Open(),
        })
        {
            (stream as ZstdSharp.CompressionStream)?.SetParameter(ZstdSharp.Unsafe.ZSTD_cParameter.ZSTD_c_checksumFlag, 1);
            stream.Write(Encoding.UTF8.GetBytes(text));
        }

        return packed.ToArray();
    }

    [Theory]
    [MemberData(nameof(Compressions))]
    public void CompressedFile_IsToldByContentAndSharedOut(string compression)
    {
        using var graph = LoadInShares(Write("noname", Compress(compression, _chain)), workers: 3, blockBytes: 5000, threads: 2);
        Assert.Equal((Read(_chain), compression), (Spell(graph), graph.Facts.Details["compression"]));
    }

    [Theory]
    [InlineData("gzip")]
    [InlineData("bzip2")]
    [InlineData("zstd")]
    public void StreamsJoinedEndToEnd_AreAllRead(string compression) =>
        Assert.Equal("1-2 2-3", ReadPath(Write("g", [.. Compress(compression, "1 2\n"), .. Compress(compression, "2 3\n")])));

    [Theory]
    [MemberData(nameof(Compressions))]
    public void FileCutAtAnyByte_IsRefused(string compression)
    {
        byte[] packed = Compress(compression, "1 2\n2 3\n3 4\n");
        for (int length = 6; length < packed.Length; length++)
        {
            Refused(() => ReadPath(Write("g", packed[..length])), "cut short or damaged");
        }

        byte[] longer = Compress(compression, _chain);
        Refused(() => ReadPath(Write("g", longer[..^4])), "cut short or damaged");
        Refused(() => ReadPath(Write("g", longer[..(longer.Length * 3 / 4)])), "cut short or damaged");
    }

    [Theory]
    [MemberData(nameof(Compressions))]
    public void FlippedBit_NeverGivesAnotherGraph(string compression)
    {
        byte[] packed = Compress(compression, "1 2\n2 3\n3 4\n");
        for (int at = 6; at < packed.Length; at++)
        {
            byte[] damaged = [.. packed];
            damaged[at] ^= 4;
            var error = Record.Exception(() => Assert.Equal("1-2 2-3 3-4", ReadPath(Write("g", damaged))));
            Assert.True(error is null or InputException, $"byte {at}: {error}");
        }
    }

    [Fact]
    public void GzipBeforeZeros_IsReadOnlyIfItIsWhole()
    {
        byte[] packed = Compress("gzip", "1 2\n2 3\n");
        Assert.All([1, 5, 20_000], zeros => Assert.Equal("1-2 2-3", ReadPath(Write("g", [.. packed, .. new byte[zeros]]))));
        Refused(() => ReadPath(Write("g", [.. packed, 0, 0, .. packed, 0])), "damaged");
        for (int length = 10; length < packed.Length - 3; length++)
        {
            Refused(() => ReadPath(Write("g", [.. packed[..length], .. new byte[512]])), "cut short or damaged");
        }
    }

    [Fact]
    public void FaultInACompressedFile_NamesItsLine() =>
        Refused(() => ReadPath(Write("g.txt.gz", Compress("gzip", _chain + "oops\n"))), "g.txt.gz, line 3001:");

    [Fact]
    public void ZipOfTwoFiles_IsRefused()
    {
        using (var archive = ZipFile.Open(Folder.PathOf("g.zip"), ZipArchiveMode.Create))
        {
            Array.ForEach(["a.txt", "b.txt", "__MACOSX/._a.txt"], name => archive.CreateEntry(name));
        }

        Refused(() => ReadPath(Folder.PathOf("g.zip")), "holds 2 files");
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    public void UnicodeEncoding_IsTold(string name, bool marked) =>
        Assert.Equal(NamesGraph, ReadPath(Write("g.csv", Encoding.GetEncoding(name).GetBytes((marked ? "\uFEFF" : "") + Names))));

    [Fact]
    public void WesternCodePage_IsReadAndReported()
    {
        using var graph = Load(Write("g.csv", CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetBytes(Names)));
        Assert.Equal(NamesGraph, Spell(graph));
        Assert.Contains(graph.Facts.Notes, note => note.Contains("--encoding"));
    }

    [Fact]
    public void OtherCodePage_NeedsTheOption()
    {
        string path = Write(
            "g.csv", CodePagesEncodingProvider.Instance.GetEncoding(1251)!.GetBytes("source,target\nАнна,Борис\n"));
        Refused(() => ReadPath(path), "line 2", "--encoding");
        Assert.Equal("Анна-Борис", ReadPath(path, new() { Encoding = "cp1251" }));
        Refused(() => ReadPath(Write("stray.txt", [.. "a Zoë"u8, 0xFF])), "line 1", "not UTF-8");
        Refused(() => ReadPath(path, new() { Encoding = "klingon" }), "--encoding");
    }

    [Theory]
    [InlineData(1, "")]
    [InlineData(3, "")]
    [InlineData(1, ".gz")]
    [InlineData(3, ".gz")]
    [InlineData(20, ".gz")]
    public void SparkFolder_IsOneGraph(int workers, string extension)
    {
        Write("out/_SUCCESS", "");
        Write("out/.part-00001.csv.crc", [0, 1, 2]);
        for (int part = 0; part < 9; part++)
        {
            string text = part == 0 ? "" : $"dst,src,weight\n{part},{part - 1},2\n";
            Write($"out/day={part % 2}/part-{part:D5}.csv{extension}",
                extension == "" ? Encoding.UTF8.GetBytes(text) : Compress("gzip", text));
        }

        using var graph = LoadInShares(Folder.PathOf("out"), workers, options: new() { Directed = true }, threads: 2);
        Assert.Equal(string.Join(' ', Enumerable.Range(0, 8).Select(vertex => $"{vertex}>{vertex + 1}:2")), Spell(graph));
        Assert.Equal(9, GraphFile.FilesOf(Folder.PathOf("out")).Count);
    }

    [Fact]
    public void FolderOfUnlikeFiles_IsRefused()
    {
        Write("a/part-0.csv", "source,target\n1,2\n");
        Write("a/part-1.csv", "target,source\n1,2\n");
        Refused(() => ReadPath(Folder.PathOf("a")), "part-1.csv, line 1", "header differs");
        Write("a/README.md", "hello there");
        Refused(() => ReadPath(Folder.PathOf("a")), "README.md");
        Refused(() => ReadPath(Directory.CreateDirectory(Folder.PathOf("b")).FullName), "no part files");
        Refused(() => ReadPath(Folder.PathOf("c")), "no such file");
    }

    [Theory]
    [InlineData("<!DOCTYPE html><html>", "web page")]
    [InlineData("version https://git-lfs.github.com/spec/v1\noid sha256:1\n", "Git LFS")]
    [InlineData("\u007fELF\0\0\0\0\0", "neither text nor")]
    [InlineData("{\"nodes\":[],\"links\":[]}", "not a GraphSON")]
    public void FileThatIsNoGraph_IsRefusedForWhatItIs(string text, string reason) => Refused(() => Read(text), reason);
}
