using System.Text.Json;
using BspGraph.Tests;

namespace BspGraph.Cli.Tests.Graphs;

public sealed class InfoAndConvertTests : IDisposable
{
    private const string Table = "Calls\nCallee;Caller;Weight\nb;a;1,5\nb;a;1\nc;b;2\nc;c;4\ne;d;0,5\n";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Info_SaysWhatWasUnderstood()
    {
        ProcessResult result = BspGraphCli.RunWithInput(
            Table, "info", "-", "--columns", "caller,callee", "--vertices", _folder.Write("v.txt", "z\n"), "--summary", "-");
        JsonElement json = result.AssertSuccess().Json;
        string Values(JsonElement owner, params string[] keys) => string.Join(' ', keys.Select(key => owner.GetProperty(key)));

        Assert.Equal(
            "edges 6 4 False True 1 1", Values(json, "format", "vertices", "edges", "directed", "weighted", "loops", "repeats"));
        Assert.Equal("3 3 1", Values(json, "components", "largest_component", "isolated"));
        Assert.Equal("0 1 3", Values(json.GetProperty("degrees"), "min", "median", "max"));
        Assert.Equal("0.5 4 9", Values(json.GetProperty("weights"), "min", "max", "total"));
        Assert.Equal("semicolon 'Caller' to 'Callee'", Values(json.GetProperty("details"), "separator", "columns"));
        Assert.Contains("'Calls' was skipped as a title", result.Error);
    }

    [Fact]
    public void MalformedLine_ExitsWithTwoAndLeavesTheOldFile()
    {
        string output = _folder.Write("out.mtx", "old");
        BspGraphCli.Run("convert", _folder.Write("g.txt", "1 2\n3\n"), output).AssertExit(2, "g.txt, line 2");
        Assert.Equal("old", File.ReadAllText(output));
    }

    [Fact]
    public void ConvertToMetis_NumbersTheVerticesAndSavesTheMap()
    {
        string graph = _folder.Write("g.csv", "source,target\nb,a\nb,c\n");
        BspGraphCli.Run("convert", graph, _folder.PathOf("g.graph"), "--id-map", _folder.PathOf("ids.tsv")).AssertSuccess();
        Assert.Equal("3 2\n2\n1 3\n2\n", File.ReadAllText(_folder.PathOf("g.graph")));
        Assert.Equal("vertex\tnumber\na\t1\nb\t2\nc\t3\n", File.ReadAllText(_folder.PathOf("ids.tsv")));
        BspGraphCli.Run("convert", graph, _folder.PathOf("d.graph"), "--directed").AssertExit(2, "--undirected");
    }

    [Fact]
    public void GeneratedGraph_GoesThroughTheBinaryAndWorkersUnchanged()
    {
        string direct = BspGraphCli.Run("convert", "kronecker:scale=12", "-").AssertSuccess().Output;
        BspGraphCli.Run("convert", "kronecker:scale=12", _folder.PathOf("g.bspg")).AssertSuccess();
        Assert.NotEmpty(direct);
        Assert.Equal(direct, BspGraphCli.Run("convert", _folder.PathOf("g.bspg"), "-", "--workers", "2").AssertSuccess().Output);
    }

    [Fact]
    public void CutMatrix_IsRefusedOnWorkers() => BspGraphCli
        .Run("info", _folder.Write("g.mtx", "%%MatrixMarket matrix coordinate pattern general\n3 3 3\n1 2\n2 3\n"), "--workers",
            "2")
        .AssertExit(2, "promises 3 entries");

    [Fact]
    public void Karate_HasOneModularityFromEachOfItsFiles()
    {
        string[] files =
            ["karate.edges", "karate.gml", "karate.graph", "karate.mtx", "zachary.net", "../formats/konect/out.ucidata-zachary"];
        string[] paths = Array.ConvertAll(files, file => TestData.PathOf($"classic/{file}"));
        Assert.Single(paths
            .Select(path => BspGraphCli.Run("run", "louvain", path, "--summary", "-").AssertSuccess().Json)
            .Select(json => json.GetProperty("result").GetProperty("modularity").GetDouble())
            .Distinct());
    }
}
