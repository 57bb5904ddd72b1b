using System.Text;

namespace BspGraph.Formats.Tests.Documents;

public sealed class DocumentTests : GraphFiles
{
    public static TheoryData<string> Documents => [.. Samples.Documents.Keys];

    [Theory]
    [MemberData(nameof(Documents))]
    public void DocumentCutAnywhere_IsRefused(string name)
    {
        string text = Samples.Documents[name].Text;
        var options = new ReadOptions { Format = name.EndsWith("json", StringComparison.Ordinal) ? "graphson" : null };
        for (int length = 1; length < text.Length; length++)
        {
            Refused(() => Read(text[..length], options, name, new() { Threads = 1 }), name);
        }
    }

    [Theory]
    [InlineData("graph [\nnode [ id 1 ]\nedge [ source 1 target 2 ] ]", "line 3", "'2', which is not declared")]
    [InlineData("graph [ node [ id 1 ]\nnode [ id 1 ] ]", "line 2", "declared twice")]
    [InlineData("graph [ node [ id 1 ]\nedge [ source 1 target 1 weight \"heavy\" ] ]", "line 2", "'heavy' is not a number")]
    [InlineData("graph [ node [ id 1 ]\nedge [ source 1 target 1 weight -1 ] ]", "line 2", "--unweighted")]
    [InlineData("<graphml><graph>\n<edge source='a'/></graph></graphml>", "line 2", "no target")]
    [InlineData("<graphml><graph>\n\n<hyperedge/></graph></graphml>", "line 3", "hyperedge")]
    [InlineData("{\"id\":1}\n{\"id\":2,\"outE\":{\"k\":[{}]}}", "line 2", "no target")]
    public void FaultyDocument_NamesTheLine(string text, string line, string reason) =>
        Refused(() => Read(text, load: new() { Weights = WeightUse.NonNegative }), line, reason);

    [Theory]
    [InlineData("graph [ ", "a [ ")]
    [InlineData("<graphml>", "<graph><node id='@'>")]
    [InlineData("{\"id\":", "[")]
    public void DeepNesting_IsRefused(string start, string level) => Refused(
        () => Read(start + string.Concat(Enumerable.Range(0, 100_000).Select(depth => level.Replace("@", $"n{depth}")))), "64");

    [Theory]
    [InlineData("graph [ a \"")]
    [InlineData("<graphml a='")]
    public void EndlessToken_IsRefused(string start) => Refused(() => Read(start + new string('x', 17 << 20)), "limit of 16 MiB");

    [Fact]
    public void XmlEntities_AreNeverResolved()
    {
        string secret = new Uri(Write("secret.txt", "hidden")).AbsoluteUri;
        const string Body = "<graphml><graph><node id='&x;'/></graph></graphml>";
        Refused(() => Read($"<!DOCTYPE graphml [<!ENTITY x SYSTEM '{secret}'>]>{Body}"), "undeclared entity");
        Refused(() => Read($"<!DOCTYPE graphml [<!ENTITY y 'ha'><!ENTITY x '&y;&y;'>]>{Body}"), "undeclared entity");

        // Were this DTD read, its text would be a fault.
        Assert.Equal("a", Read($"<!DOCTYPE graphml SYSTEM '{secret}'><graphml><graph><node id='a'/></graph></graphml>"));
    }

    [Fact]
    public void DeclaredXmlEncoding_IsFollowed() =>
        Assert.Equal("Анна", ReadPath(Write("g.xml", CodePagesEncodingProvider.Instance
        .GetEncoding(1251)!.GetBytes(
            "<?xml version='1.0' encoding='windows-1251'?><graphml><graph><node id='Анна'/></graph></graphml>"))));

    [Fact]
    public void WeightAttribute_CanBeChosen()
    {
        const string Gml = "graph [ node [ id 1 ] edge [ source 1 target 1 value 2 km 7 ] ]";
        Assert.Equal("1-1:2", Read(Gml));
        Assert.Equal("1-1:7", Read(Gml, new() { WeightColumn = "km" }));
        Refused(() => Read(Gml, new() { WeightColumn = "miles" }), "'miles'", "km, value");
    }

    [Fact]
    public void MixedGraphReadAsUndirected_DoesNotDoubleWeights() =>
        Assert.Equal("a-b:2 b-c:3", Read(Samples.Documents["g.graphml"].Text, load: new() { Undirected = true }));
}
