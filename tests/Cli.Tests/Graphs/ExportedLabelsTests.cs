using BspGraph.Tests;

namespace BspGraph.Cli.Tests.Graphs;

/// <summary>Labels and reading flags, embedded and on workers. A word with a dot names one of the <see cref="Cases"/>.</summary>
public sealed class ExportedLabelsTests
{
    private const string Unlabelled = "run louvain three-triangles.txt --start start-minus-one-unlabelled.csv";
    private const string Truth = "score two-triangles.txt two-triangles-result.csv --truth truth-NA-labels.csv";

    [Theory]
    [InlineData(Unlabelled + " --start-missing=-1", "communities", 3)]
    [InlineData(Truth + " --truth-missing=NA", "nmi", 1)]
    [InlineData("score two-triangles.txt demon-package-output.txt", "modularity", 0.262755)]
    [InlineData("score two-triangles.txt demon-package-output.txt", "covered_vertices", 6)]
    [InlineData("score two-triangles.txt pandas-series-labels.csv", "modularity", 5 / 14.0)]
    [InlineData("run louvain cytoscape-weight-key-for-node.graphml", "modularity", 0.063776)]
    [InlineData("run louvain weights-1e-305.txt", "modularity", 5 / 14.0)]
    [InlineData("run wcc bipartite-shared-numbers.csv --bipartite", "components", 2)]
    [InlineData("run wcc r-NA-ends.csv --missing NA", "components", 2)]
    public void Command_GivesItsFigure(string command, string figure, double value)
    {
        foreach (string placement in (string[])["", " --workers 2"])
        {
            var result = Run($"{command} --summary -{placement}").Json.GetProperty("result");
            Assert.Equal(value, result.GetProperty(figure).GetDouble(), 1e-6);
        }
    }

    [Theory]
    [InlineData(Unlabelled, "warning", "--start-missing=-1")]
    [InlineData(Truth, "warning", "--truth-missing=NA")]
    [InlineData("run wcc bipartite-shared-numbers.csv", "warning", "--bipartite")]
    [InlineData("run wcc gephi-french-type.csv --workers 2", "warning", "--directed")]
    [InlineData("run pagerank pagerank-weighted.txt --directed --weight-column 3", "note", "pagerank ignores weights")]
    public void LikelyMistake_IsToldAndSummarized(string command, string kind, string text)
    {
        ProcessResult run = Run(command + " --summary -");
        string[] Matching(string key) =>
            [.. run.Json.GetProperty(key).EnumerateArray().Select(item => item.GetString()!).Where(said => said.Contains(text))];

        string remark = Assert.Single(Matching("notes"));
        Assert.Equal(kind == "warning" ? [remark] : [], Matching("warnings"));
        run.AssertExit(0, $"{kind}: {remark}");
    }

    [Theory]
    [InlineData("")]
    [InlineData(" --workers 2")]
    public void TextLabels_MeanTheSameInBothFiles(string placement)
    {
        string[] communities = [.. Run(
            $"run lpa two-triangles.txt --fixed fixed-text-labels.csv --start start-text-labels.csv -o -{placement}")
            .Output.TrimEnd().Split('\n').Skip(1).Select(row => row.Split('\t')[1])];

        Assert.Equal([communities[5], communities[5]], communities[3..5]);
        Assert.NotEqual(communities[0], communities[5]);
    }

    private static ProcessResult Run(string command) =>
        BspGraphCli.Run([.. command.Split(' ').Select(word => word.Contains('.') ? Cases.PathOf(word) : word)]).AssertSuccess();
}
