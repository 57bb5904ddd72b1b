using BspGraph.Tests;
using CsCheck;

namespace BspGraph.Formats.Tests.EdgeLists;

public sealed class EndsGuessTests : GraphFiles
{
    private const string Named = "ann>bob ann>cy bob>cy cy>dee dee>eve dee>fay eve>fay";
    private const string Numbered = "0>1 0>2 1>2 2>3 3>4 3>5 4>5";

    private static readonly string[] _names = ["ann", "bob", "cy", "dee", "eve", "fay"];
    private static readonly (int, int)[] _edges = [(0, 1), (1, 2), (0, 2), (2, 3), (3, 4), (4, 5), (3, 5)];

    /// <summary>In a row, {0} and {1} are the ends' names, {2} and {3} their numbers, and {4} counts the rows.</summary>
    [Theory]
    [InlineData("", "{0} knows {1}", Named)]
    [InlineData("", "{2}\tpp\t{3}", Numbered)]
    [InlineData("", "e {2} {3}", Numbered)]
    [InlineData("", "{4},{0},{1}", Named)]
    [InlineData("", "0.{4}5,{0},{1}", Named)]
    [InlineData("", "2024-01-1{4},{0},{1}", Named)]
    [InlineData("subject,predicate,object", "{0},p{4},{1}", Named)]
    [InlineData("head,relation,tail", "{2},7,{3}", Numbered)]
    [InlineData("pair,drug_a,drug_b", "{4},{2},{3}", Numbered)]
    [InlineData("id,playerA,playerB", "m{4},{0},{1}", Named)]
    [InlineData("match_weight,probability,key_l,key_r", "{4}.5,0.9{4},{2},{3}", Numbered)]
    [InlineData("id_a,name_a,id_b,name_b", "{2},{0},{3},{1}", Numbered)]
    [InlineData("drug_a,drug_b", "{0},{1}", Named)]
    [InlineData("Unnamed: 0,who,whom", "{4},{0},{1}", Named)]
    [InlineData(",0,1", "{4},{2},{3}", Numbered)]
    [InlineData("0,1", "{0},{1}", Named)]
    [InlineData("\"V1\" \"V2\"", "\"{4}\" {2} {3}", Numbered)]
    [InlineData("from to", "{4} {0} {1}", Named)]
    [InlineData("source,start_id,end_id", "web,{2},{3}", Numbered)]
    [InlineData("caller,callee,sex_a,sex_b", "{2},{3},f,f", Numbered)]
    [InlineData("caller,callee,lat1,lat2", "{2},{3},{2}.5,{3}.5", Numbered)]
    [InlineData("", "{0} {1} friend", Named)]
    [InlineData("n,caller,callee", "{4},{2},{3}", Numbered)]
    [InlineData("citing,cited", "{0},{1}", Named)]
    [InlineData("user_id,friend_id", "{0},{1}", Named)]
    public void ClearEvidence_PicksTheEnds(string header, string row, string graph) =>
        Assert.Equal(graph, RankedLoad.Everywhere(Table(header, row), "directed").Graph);

    [Theory]
    [InlineData("", "{4} {2} {3}")]
    [InlineData("n,who,whom", "{4},{2},{3}")]
    [InlineData("", "170000000{4} {2} {3}")]
    [InlineData("", "9 {2} {3}")]
    [InlineData("", "1 {2} {3}")]
    [InlineData("", "0.{4}5 {2} {3}")]
    [InlineData("vertex,rank", "{4},0.{4}5")]
    [InlineData("", "{0} x{0} {1} x{1}")]
    [InlineData("key_l,word_l,key_r,word_r", "{2},{0},{3},{1}")]
    [InlineData("season,round,home,away", "2020,{4},{0},{1}")]
    [InlineData("caller,callee,start,end", "{0},{1},2024-01-1{4},2024-02-1{4}")]
    [InlineData("caller,callee,start,end", "{0},{1},10{4},20{4}")]
    public void UnclearEvidence_IsRefusedWithTheColumns(string header, string row) =>
        Assert.Matches("not clear.*--columns FROM,TO with two of: 1 .*; 2 ", RankedLoad.Refusal(Table(header, row)));

    /// <summary>{0} and {1} are drawn from so many vertices that the sample has none twice.</summary>
    [Theory]
    [InlineData("9606 {0} {1}")]
    [InlineData("{0} {2} {1}")]
    [InlineData("row{2}x{3},{0},{1}")]
    [InlineData("{0},name{0},{1},name{1}")]
    public void EndsThatNeverMeet_AreNoticedByTheirSpread(string row)
    {
        var dice = new Random(1);
        var rows = Enumerable.Range(0, 500).Select(at => string.Format(null, row, dice.Next(), dice.Next(), at % 200, at));
        Refused(() => Read(string.Join('\n', rows)), "fit at least as well");
    }

    [Theory]
    [InlineData("employee,manager,years", "2,1,5 3,1,3 4,2,3 5,2,4 6,3,4 7,3,5 8,4,6 9,5,6")]
    [InlineData("employee,manager,grade", "2,1,5 3,1,3 4,2,2 5,2,4 6,3,2 7,3,6 8,4,1 9,4,1")]
    [InlineData("", "2,1,5 3,1,3 4,2,2 5,2,4 6,3,2 7,3,6 8,4,1 9,4,1")]
    [InlineData("", "2,1,2 3,1,3 4,2,4 5,2,5 6,3,6 7,3,7")]
    [InlineData("user,item,score_1,score_2", "1,50,61,70 2,51,70,82 3,52,82,61 4,53,99,70")]
    [InlineData("", "a,x,Rome,Oslo a,y,Rome,Bern b,x,Bern,Oslo b,z,Bern,Lima a,z,Rome,Lima")]
    [InlineData("patient,code_id", "ann,250.1 bob,401.9 cy,250.1")]
    [InlineData("", "hub,a,1,2 hub,b,2,3 hub,c,3,1 hub,d,4,2")]
    public void TableWithNothingAgainstItsFirstColumns_IsReadWithoutAWarning(string header, string rows)
    {
        string path = Write("g.csv", $"{header}\n{rows.Replace(' ', '\n')}");
        var facts = RankedLoad.FactsOf(path, ranks: 1);
        Assert.Equal(RankedLoad.Everywhere(path, "columns=1,2").Graph, ReadPath(path));
        Assert.Empty(facts.Warnings);
    }

    /// <summary>Each may be the edges that it was read as, so it stays readable.</summary>
    [Theory]
    [InlineData("0,1 17,4 4,0 9,17", "--header yes", "header=no")]
    [InlineData("0,1 1,2 1,3 2,3", "--header yes", "header=yes")]
    [InlineData("0,1 0,1 0,2 1,2", "--header yes", "header=yes")]
    [InlineData("0,1,2 0,2,0.5 1,2,1.0", "--header yes", "header=yes")]
    [InlineData("who,whom a,b b,c", "--header yes", "header=yes")]
    [InlineData("user_id,friend_id", "--header yes", "header=yes")]
    [InlineData("who,whom u1,u2 u3,u4", "--header yes", "header=yes")]
    [InlineData("2,1,5 3,1,3 4,2,1 5,2,4 6,3,2 7,3,6 8,4,1 9,4,2", "--columns 2,3", "columns=1,2")]
    [InlineData("1,3,1 2,1,2 3,2,4 4,1,2 5,3,1", "--columns 2,3", "columns=2,3")]
    public void FileThatMayMeanAnotherGraph_IsReadWithAWarningUntilAFlagSettlesIt(string rows, string advice, string flag)
    {
        string path = Write("g.csv", rows.Replace(' ', '\n'));
        var (graph, _, warnings) = RankedLoad.Everywhere(path);
        Assert.Equal(ReadPath(path, new() { Columns = "1,2", Header = false }), graph);
        Assert.Contains(advice, warnings, StringComparison.Ordinal);
        Assert.DoesNotContain(RankedLoad.FactsOf(path, ranks: 1, flag).Warnings, warning => warning.Contains(advice));
    }

    [Theory]
    [InlineData("0,1 0,2 1,2 2,3")]
    [InlineData("0,1 1,2 2,3 3,4")]
    [InlineData("0,1 1,2 0,2 2,3")]
    [InlineData("0,1 0,7 1,0 7,0")]
    [InlineData("0,1,2 0,2,5 1,2,1")]
    [InlineData("ann,bob cy,dee eve,fay")]
    public void OrdinaryFirstEdge_GetsNoWarning(string rows) => Assert.Empty(FactsOf(rows.Replace(' ', '\n')).Warnings);

    [Fact]
    public void MembersOfFewGroups_AreNoTriples() =>
        Assert.Equal("a-x b-x c-y d-y", Read("a x p\nb x q\nc y r\nd y s\n"));

    [Fact]
    public void Choice_IsTold() => Assert.Contains(
        "read from column 1 to column 3", RankedLoad.Everywhere(Table("", "{0} knows {1}")).Notes, StringComparison.Ordinal);

    /// <summary>Stars, paths and sorted lists show the signs that count against the first two columns elsewhere.</summary>
    [Fact]
    public void ListWithItsEndsFirst_IsNeverTakenForAnotherThing()
    {
        int file = 0;
        Gen.Select(Gen.Int[0, 7], Gen.OneOf(Gen.Int[7, 30], Gen.Int[300, 900]), Gen.Int[0, 5], Gen.Bool, Gen.Int).Check(
            400, (family, count, third, text, seed) =>
            {
                var dice = new Random(seed);
                var edges = Enumerable.Range(1, count).Select(vertex => family switch
                {
                    0 => (vertex - 1, vertex),
                    1 => (vertex - 1, vertex % count),
                    2 => (0, vertex),
                    3 => (vertex, 0),
                    4 => (vertex, dice.Next(vertex)),
                    5 => (dice.Next(count / 2), count + dice.Next(count)),
                    _ => (dice.Next(count / 2), dice.Next(count / 2)),
                }).Distinct().ToList();
                edges = family is 5 or 6 ? [.. edges.Order()] : edges;
                string Third() => third switch
                {
                    0 => "1",
                    1 => $"{dice.Next(1, 6)}",
                    2 => $"{dice.Next(1, count)}",
                    3 => $"0.{dice.Next(1000)}",
                    4 => $"{1_700_000_000 + dice.Next(1000)}",
                    _ => dice.Next(2) == 0 ? "likes" : "knows",
                };

                string mark = text ? "v" : "";
                var facts = FactsOf(
                    string.Concat(edges.Select(edge => $"{mark}{edge.Item1} {mark}{edge.Item2} {Third()}\n")),
                    new() { Directed = true }, $"{family}-{count}-{third}-{file++}.txt");
                Assert.Equal(("column 1 to column 2", edges.Count), (facts.Details["columns"], (int)facts.Edges));
            });
    }

    private string Table(string header, string row) => Write("g.txt", header + "\n" + string.Concat(_edges.Select((edge, at) =>
        string.Format(null, row + "\n", _names[edge.Item1], _names[edge.Item2], edge.Item1, edge.Item2, at))));
}
