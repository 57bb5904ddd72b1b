using BspGraph.Tests;

namespace BspGraph.Formats.Tests;

/// <summary>Files as pandas, R, Spark, Cytoscape, NetworkX and Neo4j write them, on one rank and on three.</summary>
public sealed class ExportedFileTests
{
    private const string Numbered = "0-1 0-2 1-2 2-3 3-4 3-5 4-5";
    private const string Named = "ann-bob ann-cy bob-cy cy-dee dee-eve dee-fay eve-fay";
    private const string Arrow = "Zoë-bob:0.1 Zoë-cy:3 bob-cy:2 cy-dee:4 dee-eve:5 dee-fay:7 eve-fay:6";

    [Theory]
    [InlineData("delta-strings.parquet", "", "Zürich HB-x Zürich West-y")]
    [InlineData("partitioned-by-user", "columns=user,item directed", "1>2 2>3 3>4 4>1")]
    [InlineData("delta-table", "", "1-2:1 2-3:1")]
    [InlineData("delta-checkpointed", "", "1-2 2-3 3-4")]
    [InlineData("delta-checkpointed/day=2", "", "3-4")]
    [InlineData("pandas-groupby.parquet", "", "1-2 2-3 2-4")]
    [InlineData("pandas-groupby.parquet", "columns=3,4 weight-column=1", "1-2:2 2-3:1 2-4:1")]
    [InlineData("pandas-parts", "", "1-2 2-3 3-4 5-6 6-7 8-9")]
    [InlineData("unused-interval.parquet", "", "1-2 2-3")]
    [InlineData("batches.feather", "", Arrow)]
    [InlineData("packed.feather", "", Arrow)]
    [InlineData("stream.arrows", "", Arrow)]
    [InlineData("symmetric-csr.npz", "", Numbered + " 6")]
    [InlineData("directed-csc.npz", "", "0>1:2.5 1>2:1 2>1:3")]
    [InlineData("directed-coo.npz", "", "0>1:2.5 1>2:1 2>1:3")]
    [InlineData("directed-bsr.npz", "", "0>1:2.5 1>2:1 2>1:3")]
    [InlineData("two-sides.npz", "bipartite", "left:0-right:0 left:0-right:2 left:1-right:1")]
    [InlineData("cytoscape.sif", "", Named)]
    [InlineData("cytoscape.sif", "format=edges", Named)]
    [InlineData("biogrid-tab3.txt", "columns=4,5", Named)]
    [InlineData("matrix-bare.csv", "", Numbered)]
    [InlineData("matrix-pandas-names.csv", "", Named)]
    [InlineData("r-NA-ends.csv", "missing=NA", "a-b c-d")]
    [InlineData("r-NA-ends.csv", "missing=", "NA-b NA-d a-b c-d")]
    [InlineData("bipartite-shared-numbers.csv", "bipartite",
        "left:1-right:1 left:1-right:2 left:2-right:3 left:2-right:4 left:3-right:3")]
    [InlineData("cytoscape-weight-key-for-node.graphml", "", "70-71:1 70-72:1 71-72:1 72-73:50 73-74:1 73-75:1 74-75:1")]
    [InlineData("neo4j-apoc-all.csv", "", Numbered)]
    [InlineData("r-write-table-from-to.txt", "", "ann-bob:3 ann-cy:4 bob-cy:2 cy-dee:0.5 dee-eve:2 dee-fay:5 eve-fay:3")]
    [InlineData("pajek-multirel.net", "", "1>2:1 1>3:1 2>3:1 3>4:1 4>5:1 4>6:1 5>6:1")]
    [InlineData("long-window.txt.zst", "", "1-2 2-3")]
    [InlineData("padded.txt.gz", "", "1-2 2-3")]
    public void File_IsItsGraph(string file, string flags, string graph) =>
        Assert.Equal(graph, RankedLoad.Everywhere(Cases.PathOf(file), flags).Graph);

    [Theory]
    [InlineData("binary-ids.parquet", "bytes that are not text")]
    [InlineData("partitioned-by-user", "1 'item' (2); 2 'ts' (100); 3 'user' (1)")]
    [InlineData("biogrid-tab3.txt", "4 'Official Symbol Interactor A' (ann, bob, ann)")]
    [InlineData("igraph-weighted.lgl", "LGL")]
    [InlineData("nx-tuple.adjlist", "name in brackets")]
    [InlineData("demon-package-output.txt", "starts a list")]
    [InlineData("r-NA-ends.csv", "line 3: 'NA' looks like a missing value")]
    [InlineData("r-scientific-id.csv", "'1e+05' and 100000 would be two vertices")]
    [InlineData("two-sides.npz", "--bipartite")]
    [InlineData("lzma.zip", "method LZMA")]
    public void File_IsRefusedForItsReason(string file, string reason) =>
        Assert.Contains(reason, RankedLoad.Refusal(Cases.PathOf(file)), StringComparison.Ordinal);

    [Theory]
    [InlineData("bipartite-shared-numbers.csv", "--bipartite")]
    [InlineData("gephi-french-type.csv", "'Type', with 'Orienté', was not understood")]
    public void Doubt_IsAWarning(string file, string warning) =>
        Assert.Contains(warning, RankedLoad.Everywhere(Cases.PathOf(file)).Warnings, StringComparison.Ordinal);

    [Fact]
    public void ClearGuess_IsOnlyANote()
    {
        var (_, notes, warnings) = RankedLoad.Everywhere(Cases.PathOf("matrix-bare.csv"));
        Assert.Contains("adjacency matrix", notes, StringComparison.Ordinal);
        Assert.Empty(warnings);
    }

    [Fact]
    public void HadoopLz4_IsDecoded() => Assert.Equal(
        "1593604800-abc 1593604800-def 1593604801-abc 1593604801-def",
        RankedLoad.Everywhere(TestData.PathOf("formats/parquet/hadoop_lz4_compressed.parquet")).Graph);
}
