namespace BspGraph.Formats.Tests.EdgeLists;

public sealed class MissingValueTests : GraphFiles
{
    private static readonly string _long = string.Concat(Enumerable.Repeat("1,2\n", 5000));

    [Theory]
    [InlineData("NA", "NA")]
    [InlineData("null", "null")]
    [InlineData("NaN", "NaN")]
    [InlineData("\\N", "'\\N'")]
    [InlineData("\"NA\"", "'\"NA\"'")]
    public void MarkerAmongNames_IsKeptAndToldUntilItIsNamed(string marker, string typed)
    {
        string path = Write("g.csv", $"from,to\nde,fr\nza,{marker}\n");
        var (graph, _, warnings) = RankedLoad.Everywhere(path);
        Assert.Contains(graph, (string[])[$"{marker.Trim('"')}-za de-fr", $"de-fr {marker}-za"]);
        Assert.Contains($"--missing {typed}.", warnings, StringComparison.Ordinal);
        Assert.Equal(
            ("de-fr za", "Rows with a missing end were not read as edges: 1.", ""),
            RankedLoad.Everywhere(path, $"missing={marker}"));
    }

    [Theory]
    [InlineData("3,NA", "line 5001: 'NA' looks like a missing value")]
    [InlineData("1e+05,3", "line 5001: other ids are plain integers")]
    [InlineData("3,2.0", "line 5001: other ids are plain integers")]
    [InlineData("3,", "--missing ''")]
    public void OddIdFarDownAmongIntegers_IsRefused(string row, string reason) =>
        Assert.Contains(reason, RankedLoad.Refusal(Write("g.csv", _long + row)), StringComparison.Ordinal);

    [Fact]
    public void NamedMarkers_KeepTheOtherEnd()
    {
        Assert.Equal("1-2 3 4", RankedLoad.Everywhere(Write("a.csv", "3,-1\n999,4\n" + _long), "missing=-1,999").Graph);
        Assert.Equal("a-b:2 c d", RankedLoad.Everywhere(Write("b.csv", "from,to,weight\na,b,2\nc,,\n,d,\n"), "missing=").Graph);
        Assert.Equal("NA-a b", RankedLoad.Everywhere(Write("c.csv", "from,to\n\"a\",\"NA\"\n\"b\",NA\n"), "missing=NA").Graph);
    }

    [Theory]
    [InlineData("")]
    [InlineData("source,target\n")]
    [InlineData("# nothing\n")]
    public void ListWithoutEdges_GetsAWarning(string text) =>
        Assert.Contains("holds no edges", RankedLoad.Everywhere(Write("g.csv", text)).Warnings, StringComparison.Ordinal);

    [Fact]
    public void RowWithoutEnds_IsAVertexOnlyInATableOfBothKinds()
    {
        string vertices = string.Concat(Enumerable.Range(0, 500).Select(id => $"{id},x,,,\n"));
        string graph = RankedLoad.Everywhere(Write("a.csv", $"_id,name,_start,_end,weight\n{vertices},,0,1,2\n")).Graph;
        Assert.Equal("0-1:2 " + string.Join(' ', Enumerable.Range(2, 498)), graph);
        Assert.Contains("line 3", RankedLoad.Refusal(Write("b.csv", "id,source,target\n1,a,b\n2,,\n")), StringComparison.Ordinal);
    }
}
