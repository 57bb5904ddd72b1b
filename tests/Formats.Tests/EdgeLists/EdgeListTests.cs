using System.Globalization;
using System.Text;
using BspGraph.Tests;
using CsCheck;

namespace BspGraph.Formats.Tests.EdgeLists;

public sealed class EdgeListTests : GraphFiles
{
    [Theory]
    [InlineData("", "")]
    [InlineData("# nothing\n\n", "")]
    [InlineData("source,target\n", "")]
    [InlineData("1 2\n2 3", "1-2 2-3")]
    [InlineData("1\t2\r\n2\t3\r\n", "1-2 2-3")]
    [InlineData("1,2\r2,3\r", "1-2 2-3")]
    [InlineData("  1   2  \n\n% note\n2 \t 3 # why\n\u001a", "1-2 2-3")]
    [InlineData("1 2\n2,3\n3\t4\n4 5\n5 6\n", "1-2 2-3 3-4 4-5 5-6")]
    [InlineData("1, 2\n2 , 3\n", "1-2 2-3")]
    [InlineData("1|2\n2|3\n", "1-2 2-3")]
    [InlineData("10 9\n-5 9223372036854775807\n", "-5-9223372036854775807 9-10")]
    [InlineData("007 7\n10 9\n", "007-7 10-9")]
    [InlineData("a b\nb 10\n10 2\n", "10-2 10-b a-b")]
    [InlineData("a b\nc d\n1 2\n", "1-2 a-b c-d")]
    [InlineData("node1 node2\nnode3 node4\n", "node1-node2 node3-node4")]
    [InlineData("u v\nw x\n", "u-v w-x")]
    [InlineData("a b\nb c\nsource target\n", "a-b b-c source-target")]
    [InlineData("1 2 0.5\n2 1 1e1\n3 3 2\n", "1-2:10.5 3-3:2")]
    [InlineData("a b 0,5\nb c 2\n", "a-b:0.5 b-c:2")]
    [InlineData("1 2 knows\n2 3 likes\n", "1-2 2-3")]
    [InlineData("1 2 5 1700000000\n", "1-2:5")]
    [InlineData("1 2 {}\n2 3 {'a': 1, 'weight': 2.5}\n3 4 {'weight': np.float64(3.0)}\n", "1-2:1 2-3:2.5 3-4:3")]
    public void HeaderlessList_IsRead(string text, string expected) => Assert.Equal(expected, Read(text));

    [Theory]
    [InlineData("source,target\nAnn,Bob\n", "Ann>Bob")]
    [InlineData("WEIGHT,To,FROM\n2,b,a\n", "a>b:2")]
    [InlineData("id_1,id_2\n1,2\n", "1>2")]
    [InlineData("caller callee\n1 2\n", "1>2")]
    [InlineData("person1,person2\nAnn,Bob\n", "Ann>Bob")]
    [InlineData("who,whom,weight\nAnn,Bob,2\n", "Ann>Bob:2")]
    [InlineData("source,target,timestamp\n1,2,1700000000\n", "1>2")]
    [InlineData("# source target year\n1 2 1999\n", "1>2")]
    [InlineData("# target source\n1 2\n", "2>1")]
    [InlineData(",a,b\n0,5,6\n1,6,7\n", "5>6 6>7")]
    [InlineData("\"\",\"from\",\"to\"\n\"1\",\"a\",\"b\"\n", "a>b")]
    [InlineData(":START_ID,:END_ID,weight:float\n1,2,0.5\n", "1>2:0.5")]
    [InlineData("My network\n\nSource,Target\nAnn,Bob\n,,\n", "Ann>Bob")]
    [InlineData("Calls, by month,\nSource,Target,Weight\n1,2,3\n", "1>2:3")]
    [InlineData("The karate club graph\n1 2\n2 3\n", "1>2 2>3")]
    [InlineData("sep=;\nSource;Target;Weight;;\nLee, Ann;Bob;1,5;;\n", "Lee, Ann>Bob:1.5")]
    [InlineData("source;target;weight\na;b;1.234,5\nb;c;1.234\n", "a>b:1234.5 b>c:1234")]
    [InlineData("source,target,weight\na,b,\"1,234.5\"\n", "a>b:1234.5")]
    [InlineData("source,target\n\"Lee, Ann\",\"Bob \"\"B\"\" Ray\"\n", "Lee, Ann>Bob \"B\" Ray")]
    [InlineData("\"Ann Lee\" \"Bob Ray\"\n", "Ann Lee>Bob Ray")]
    [InlineData("Ann Lee\tBob Ray\n\"Al\" Y\tBob Ray\n", "\"Al\" Y>Bob Ray Ann Lee>Bob Ray")]
    [InlineData("source,target,label\n1,2,\"two\nlines\"\n2,3,x\n", "1>2 2>3")]
    [InlineData("source,target\n#a,#b\n# a note\n", "#a>#b")]
    [InlineData("source,target\n1,2\n#2,3\n", "1>2")]
    [InlineData("source,target\n1,2\n\uFEFFsource,target\n2,3\n", "1>2 2>3")]
    [InlineData("source,target\n\u00a0a\u00a0, b \n", "a>b")]
    public void TableAsPeopleSaveIt_IsRead(string text, string expected) =>
        Assert.Equal(expected, Read(text, new ReadOptions { Directed = true }, "g.csv"));

    [Theory]
    [InlineData("1 2\n3\n4 5\n", "line 2", "two vertices")]
    [InlineData("# c\r\n1 2\r\n\r\n3 4 5\r\n", "line 4", "3 fields")]
    [InlineData("1 2 3\r2 3\r", "line 2", "--unweighted")]
    [InlineData("1 2 1\n2 3 x\n3 4 1\n", "line 2", "'x' is not a number")]
    [InlineData("source,target\na,b\nLee, Ann,b\n", "line 3", "quote")]
    [InlineData("source,target\na,b\n,c\n", "line 3", "empty")]
    [InlineData("source,target\na,b\n\"c,d\ne,f\n", "line 3", "quote is not closed")]
    [InlineData("source,target,weight\na,b,\"1,234\"\n", "line 2", "--decimal")]
    [InlineData("source;target;weight\na;b;1.234\n", "line 2", "--decimal")]
    [InlineData("a;b;0,5\nb;c;0.5\n", "line 2", "--decimal")]
    [InlineData("target,weight\na,2\n", "line 1", "--columns")]
    [InlineData("from,to\n1,2.0\n2,3.0\n", "line 2", "two vertices")]
    [InlineData("id,from,to\n1,,\n2,,\n,1.0,2.0\n", "line 4", "two vertices")]
    [InlineData("id,who,whom\n1,2,3\n", "line 1", "--columns")]
    [InlineData("Our calls\ncaller callee\n1 2\n2 3\n3 4\n4 5\n5 6\n", "line 1", "--header")]
    [InlineData("1 2\n3 4\0\n", "line 2", "zero byte")]
    [InlineData("% sym unweighted\n% 3 3 3\n1 2\n2 3\n", "promises 3 edges", "holds 2")]
    [InlineData("4 5\n0 1\n1 2\n0 2\n2 3\n0 3\n", "line 1", "counts of vertices and edges")]
    [InlineData("0 1 0 2 3 4\n1 2 2 3 4 5\n", "line 1", "each column were an edge")]
    public void FaultyOrAmbiguousList_IsRefusedWithLineAndMend(string text, string where, string mend) =>
        Refused(() => Read(text), "g.txt", where, mend);

    [Fact]
    public void Options_SettleWhatIsAmbiguous()
    {
        Assert.Equal("2-3:7", Read("id,caller,callee,min\n1,2,3,7\n", new() { Columns = "Caller,3", WeightColumn = "min" }));
        Assert.Equal("a-b:1234", Read("a;b;1.234\n", new() { DecimalComma = true }));
        Assert.Equal("a-b:1.234", Read("a;b;1.234\n", new() { DecimalComma = false }));
        Assert.Equal("a-b", Read("who,whom\na,b\n", new() { Header = true }));
        Assert.Equal("source-target", Read("source,target\n", new() { Header = false }));
        Assert.Equal("a,1-b,2", Read("a,1 b,2\n", new() { Separator = ' ' }));
        Assert.Equal("1-2 2-3", Read("1 2\n2 3 x y\n", new() { Columns = "1,2" }));
        Assert.Equal("1-2 2-3", Read("1 2 x\n2 3 -1\n", load: new() { Weights = WeightUse.Ignored }));
        Refused(() => Read("source,target\na,b\n", new() { WeightColumn = "cost" }), "'cost'", "source, target");
    }

    [Theory]
    [InlineData("who,whom\na,b\nb,c\n", "--header yes")]
    [InlineData("source,target,year\n1,2,1999\n", "--weight-column 3")]
    [InlineData("1 2\n2 3\n3 x\n", "'x'")]
    [InlineData("1.0 2.0\n", "not plain integers")]
    [InlineData("a b\n#c d\n", "quotes")]
    public void Guess_IsReported(string text, string fragment) =>
        Assert.Contains(FactsOf(text).Notes, note => note.Contains(fragment));

    [Theory]
    [InlineData("-1")]
    [InlineData("NaN")]
    [InlineData("inf")]
    [InlineData("1e999")]
    public void WeightThatTheProgramCannotUse_NamesItsLine(string weight) => Refused(
        () => Read(string.Concat(Enumerable.Repeat("0 1 1\n", 5000)) + $"0 1 {weight}\n"
            + string.Concat(Enumerable.Repeat("0 1 1\n", 50)),
            load: new() { Weights = WeightUse.NonNegative }),
        "line 5001", "--unweighted");

    [Fact]
    public void SeveralFaults_TheFirstIsNamedOnAnyThreads()
    {
        var lines = Enumerable.Range(0, 200_000).Select(line =>
            line is 70_000 or 100_050 or 199_000 ? "7" : $"{line} {line + 1}");
        string path = Write("g.txt", string.Join('\n', lines));
        Assert.All([1, 2, 5], threads => Refused(() => ReadPath(path, load: new() { Threads = threads }), "line 70001:"));
    }

    [Fact]
    public void GephiTable_FollowsEachEdgesType()
    {
        const string Mixed = "Source,Target,Type,Weight\n1,2,Directed,2\n2,3,Undirected,5\n";
        Assert.Equal("1>2:2 2>3:5 3>2:5", Read(Mixed));
        Assert.Equal("1-2:2 2-3:5", Read(Mixed, load: new() { Undirected = true }));
        Assert.Equal("1-2", Read("Source,Target,Type\n1,2,Undirected\n"));

        string late = "Source,Target,Type\n" + string.Concat(Enumerable.Repeat("1,2,Undirected\n", 1000)) + "2,3,Directed\n";
        Refused(() => Read(late), "line 1002", "--directed");
        Assert.Equal("1>2 2>1 2>3", Read(late, new() { Directed = true }));
    }

    [Fact]
    public void LineBreakInAFieldFarDown_NeedsTheOption()
    {
        string text = "source,target,label\n" + string.Concat(Enumerable.Repeat("1,2,x\n", 1000)) + "2,3,\"a\n4,5,b\"\n";
        Refused(() => Read(text), "line 1002", "--multiline");
        Assert.Equal("1-2 2-3", Read(text, new() { Multiline = true }));
    }

    [Theory]
    [InlineData("% asym posweighted\n% 1 2 2\n2 1 3 99\n", "2>1:3")]
    [InlineData("% sym unweighted\n1 2 1 99\n", "1-2")]
    [InlineData("% bip unweighted\n1 1\n", "left:1-right:1")]
    public void KonectHeader_IsFollowed(string text, string expected) => Assert.Equal(expected, Read(text));

    [Theory]
    [InlineData("1 2 3 4\n2 3\n3 1 2\n5\n", "g")]
    [InlineData("1: 2 3 4\n2: 3\n3: 1 2\n5:\n", "g")]
    [InlineData("1: 2, 3, 4\n2: 3, 3\n3: 1, 2\n5:\n", "g.adj")]
    [InlineData("1\t2 3 4\n2\t3\n3\t1 2\n5\n", "g.adjlist")]
    public void AdjacencyList_IsRead(string text, string name) =>
        Assert.Equal("1>2 1>3 1>4 2>3 3>1 3>2 5", Read(text, new() { Directed = true }, name));

    [Fact]
    public void LdbcFiles_AreFoundFromEither()
    {
        string edges = Write("g.e", "1 2 0.5\n"), vertices = Write("g.v", "1\n2\n3\n");
        Assert.Equal("1-2:0.5 3", ReadPath(edges));
        Write("g.properties", "# c\ngraph.g.directed = true\n");
        Assert.Equal("1>2:0.5 3", ReadPath(vertices));

        var spec = new Jobs.GraphSpec(edges);
        using var alone = Graph.Load(GraphFile.Open(spec), null, Cancellation);
        using var whole = Graph.Load(GraphFile.Open(GraphFile.WithCompanions(spec)), null, Cancellation);
        Assert.Equal(("1-2:0.5", "1>2:0.5 3"), (Spell(alone), Spell(whole)));
    }

    [Theory]
    [InlineData("a\nAnn Lee\n", "a-b Ann Lee")]
    [InlineData("Label,Id\nx,a\ny,c\n", "a-b c")]
    [InlineData("vertex\r\n1\r\n\r\n2\r\n", "a-b 1 2")]
    public void VertexFile_AddsLoneVertices(string vertices, string expected) =>
        Assert.Equal(expected, Read("a b\n", new() { VerticesPath = Write("v.csv", vertices) }));

    [Fact]
    public void LongLineOrId_IsRefused()
    {
        Refused(() => Read("1 2\n" + new string('7', 3 << 20)), "line 2", "limit of 1 MiB");
        Refused(() => Read($"a b\nb {new string('x', 5000)}\n"), "line 2", "4096 bytes");
    }

    /// <summary>
    /// The lines are many enough for the fast path, and at its edges: lengths 1 to 19, signs, zeros, long weights.
    /// </summary>
    [Fact]
    public void FastPath_AgreesWithPlainParsing()
    {
        var id = Gen.Frequency(
            (20, Gen.Select(Gen.Long[0, long.MaxValue], Gen.Int[1, 19], (value, digits) =>
                string.Concat(Text(value).Take(digits)))),
            (1, Gen.Long[long.MinValue, -1].Select(Text)));
        var weight = Gen.OneOf(
            Gen.Double[0, 1e6].Select(value => value.ToString(CultureInfo.InvariantCulture)),
            Gen.Select(Gen.Int[0, 99999], Gen.Int[0, 999_999_999], (whole, part) => $"{whole}.{part:D9}"),
            Gen.OneOf("1", ".5", "5.", "1e-3", "+2"));
        int file = 0;
        Gen.Select(
            Gen.Select(id, id, weight).Array[600], Gen.OneOf(" ", "\t", ","), Gen.OneOf("\n", "\r\n", "\r"), Gen.Bool, Gen.Bool)
            .Check(40, sample =>
            {
                var (rows, separator, end, weighted, zeros) = sample;
                rows[300].Item1 = zeros ? "0" + rows[300].Item1 : rows[300].Item1;
                string text = string.Concat(
                    rows.Select(row => row.Item1 + separator + row.Item2 + (weighted ? separator + row.Item3 : "") + end));
                using var expected = Graph.Load(
                    new Loading.DelegateSource(true, weighted, sink => Array.ForEach(rows, row => sink.AddEdge(
                    Encoding.UTF8.GetBytes(row.Item1), Encoding.UTF8.GetBytes(row.Item2),
                        double.Parse(row.Item3, CultureInfo.InvariantCulture)))));
                Assert.Equal(Spell(expected), Read(text, new() { Directed = true }, $"{file++}.txt"));
            });
    }

    private static string Text(long value) => value.ToString(CultureInfo.InvariantCulture);
}
