namespace BspGraph.Formats.Tests.Sparse;

public sealed class SparseFormatTests : GraphFiles
{
    private const string Pattern = "%%MatrixMarket matrix coordinate pattern general\n";

    [Theory]
    [InlineData("g.mtx", Pattern + "3 3 2\n1 2\n", "promises 2 entries")]
    [InlineData("g.mtx", Pattern + "3 3 1\n1 2\n2 3\n", "holds 2")]
    [InlineData("g.mtx", Pattern + "3 3 1\n0 2\n", "line 3: vertex 0")]
    [InlineData("g.mtx", Pattern + "3 3 1\n1 2 5\n", "line 3: '5' follows")]
    [InlineData("g.mtx", Pattern + "3 4 0\n", "line 2: the matrix is 3 by 4")]
    [InlineData("g.mtx", Pattern + "4000000000 4000000000 1\n1 2\n", "line 2: it declares 4000000000 vertices")]
    [InlineData("g.mtx", Pattern + "3 3 999999999999\n1 2\n", "holds 1")]
    [InlineData("g.mtx", "%%MatrixMarket matrix coordinate complex general\n", "complex")]
    [InlineData("g.mtx", "3 3 1\n1 2\n", "--format edges")]
    [InlineData("g.graph", "3 2\n2\n1 3\n", "lines for 2")]
    [InlineData("g.graph", "3 1\n2\n3\n\n", "both of its ends")]
    [InlineData("g.graph", "2 1 1\n2 5\n1 6\n", "same weight")]
    [InlineData("g.graph", "2 5\n2\n1\n", "promises 5 edges")]
    [InlineData("g.graph", "2 1\n2\n1\n1\n", "line 4")]
    [InlineData("g.graph", "2 1\n3\n1\n", "line 2: vertex 3")]
    [InlineData("g.graph", "99999999999 0\n", "it declares")]
    [InlineData("g.gr", "p sp 3 2\na 1 2 1\n", "promises 2 edges")]
    [InlineData("g.gr", "p sp 3 2\na 1 2 1\na 2 3\n", "line 3: the weight is missing")]
    [InlineData("g.gr", "p sp 3000000000 0\n", "it declares")]
    [InlineData("g.net", "*Vertices 2\n*Edges\n1 3\n", "line 3: vertex 3")]
    [InlineData("g.net", "*Vertices 2\n*Matrix\n0 1\n", "promises 2 matrix rows")]
    [InlineData("g.net", "*Vertices 2\n*Edgs\n", "line 2: '*Edgs'")]
    [InlineData("g.net", "*Vertices 2147483647\n", "it declares")]
    public void DamagedFile_IsRefusedWithoutALargeAllocation(string name, string text, string reason)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        Refused(() => Read(text, name: name, load: new() { Threads = 1 }), name, reason);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 4 << 20);
    }

    [Fact]
    public void VertexOutOfRangeOnTheFastPath_NamesItsLine()
    {
        string entries = string.Concat(Enumerable.Repeat("1 2\n", 3000));
        Refused(() => Read($"{Pattern}9 9 6001\n{entries}1 10\n{entries}"), "line 3003: vertex 10");
    }

    [Fact]
    public void StatedDirection_GoesBeforeTheOption()
    {
        var facts = FactsOf("2 1\n2\n1\n", new() { Directed = true }, "g.graph");
        Assert.False(facts.Directed);
        Assert.Contains(facts.Notes, note => note.Contains("--directed has no effect"));
    }

    [Fact]
    public void MetisFileWithoutAnExtension_IsToldByItsCounts() => Assert.Equal("1-2 2-3", Read("3 2\n2\n1 3\n2\n", name: "g"));

    [Fact]
    public void MetisFileWhoseEmptyLastLinesWereDropped_KeepsItsVertices() =>
        Assert.Equal("1-2 3", Read("3 1\n2\n1", name: "g.graph"));
}
