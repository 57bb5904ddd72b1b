namespace BspGraph.Formats.Tests;

public sealed class FormatDetectionTests : GraphFiles
{
    [Theory]
    [InlineData("g.mtx", "%MatrixMarket matrix coordinate pattern symmetric\n% 3 3 2\n2 1\n3 2\n", "1-2 2-3")]
    [InlineData("g.edges", "%%MatrixMarket matrix coordinate real general\n% 2 3 3\n0 1 5\n1 2 6\n", "0>1:5 1>2:6")]
    [InlineData("g.mtx", "%%MatrixMarket matrix coordinate pattern symmetric\n% 3 3 1\n3 3 1\n2 1\n", "1-2 3")]
    [InlineData("g.mgraph", "3 2 010 2\n1 1 2\n1 1 1 3\n1 1 2\n", "1-2 2-3")]
    [InlineData("g", "3 2 010 2\n1 1 2\n1 1 1 3\n1 1 2\n", "1-2 2-3")]
    [InlineData("g.sif", "a pp b c\nd\n", "a-b a-c d")]
    [InlineData("g.adj", "0 1 1\n1 0 0\n1 0 0\n", "0-1 0-2")]
    [InlineData("g.txt", "graph theory {}\ntheory proof {}\n", "graph-theory proof-theory")]
    [InlineData("g.txt", "a\tb\t{'weight': 2}\nb\tc\t{}\n", "a-b:2 b-c:1")]
    public void File_IsReadInItsFormat(string name, string text, string graph) =>
        Assert.Equal(graph, RankedLoad.Everywhere(Write(name, text)).Graph);

    [Theory]
    [InlineData("digraph G {\n a -> b;\n}\n", "DOT")]
    [InlineData("/* by a program */\ngraph {\n 0 -- 1;\n}\n", "DOT")]
    [InlineData("# a\nb 3\nc 4\n# b\nc 2\n", "LGL")]
    [InlineData("a 2\nb {}\nc {}\n", "multiline adjacency")]
    [InlineData("LEDA.GRAPH\nstring\n", "LEDA")]
    [InlineData("nodedef>name VARCHAR,label VARCHAR\na,b\n", "GDF")]
    [InlineData("DL n=2\ndata:\n0 1\n1 0\n", "UCINET")]
    [InlineData("| from | to |\n|---|---|\n| a | b |\n", "Markdown")]
    [InlineData("[{\"id\":1,\"from\":1,\"to\":2}]", "not a GraphSON")]
    [InlineData("ORC\0\0\u0001", "ORC")]
    [InlineData("SQLite format 3\0", "SQLite")]
    public void FormatThatIsNotRead_IsRefusedByName(string text, string name) => Refused(() => Read(text), name);

    [Fact]
    public void OptionThatAFormatCannotFollow_IsRefused() =>
        Refused(() => Read("2 1\n2\n1\n", new() { Bipartite = true }, "g.graph"), "--bipartite does not apply");
}
