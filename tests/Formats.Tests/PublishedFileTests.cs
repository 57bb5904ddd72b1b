using BspGraph.Tests;

namespace BspGraph.Formats.Tests;

/// <summary>Files from other projects, with the counts that their publishers give, less any repeats.</summary>
public sealed class PublishedFileTests : GraphFiles
{
    private static readonly Dictionary<string, string> _expected = new()
    {
        ["classic/celegansneural.gml"] = "297 2345 directed weighted",
        ["classic/dolphins.edges"] = "62 159",
        ["classic/dolphins.gml"] = "62 159",
        ["classic/football.gml"] = "115 613",
        ["classic/lesmis.graph"] = "77 254 weighted",
        ["classic/out.moreno_lesmis"] = "77 254 weighted",
        ["classic/power.graph"] = "4941 6594",
        ["formats/dimacs/gapbs-4.gr"] = "14 58 directed weighted",
        ["formats/edgelist/gephi-edges_table_repeated_without_ids.csv"] = "4 3 weighted",
        ["formats/edgelist/gephi-edges_table_types_test.csv"] = "2 2 directed weighted",
        ["formats/edgelist/networkit-alphabet.edgelist"] = "5 4 weighted",
        ["formats/edgelist/networkit-comments.edgelist"] = "10 10",
        ["formats/edgelist/networkit-example.edgelist"] = "10 10",
        ["formats/edgelist/networkit-network.dat"] = "10 10",
        ["formats/edgelist/networkit-spaceseparated.edgelist"] = "10 10",
        ["formats/edgelist/networkit-spaceseparated_weighted.edgelist"] = "3 3 weighted",
        ["formats/edgelist/networkx-hartford_drug.edgelist"] = "212 284",
        ["formats/gml/gephi-label.gml"] = "3 2",
        ["formats/gml/igraph-graph1.gml"] = "3 2 directed weighted",
        ["formats/gml/igraph-graph3.gml"] = "0 0",
        ["formats/gml/igraph-weighted.gml"] = "2 1 weighted",
        ["formats/gml/networkit-looptest1.gml"] = "9 12",
        ["formats/graphml/gephi-cdata.graphml"] = "2 1 directed",
        ["formats/graphml/gephi-football.graphml"] = "115 613",
        ["formats/graphml/igraph-graphml-default-attrs.xml"] = "3 2 directed",
        ["formats/graphml/igraph-graphml-namespace.xml"] = "3 2",
        ["formats/graphml/igraph-test.graphml"] = "6 7 weighted",
        ["formats/graphml/tinkerpop-modern.xml"] = "6 6 directed weighted",
        ["formats/graphson/tinkerpop-modern-v1.json"] = "6 6 directed weighted",
        ["formats/graphson/tinkerpop-modern-v2.json"] = "6 6 directed weighted",
        ["formats/graphson/tinkerpop-modern-v3.json"] = "6 6 directed weighted",
        ["formats/graphson/tinkerpop-sink.json"] = "3 3 directed",
        ["formats/konect/foodweb-baydry.konect"] = "128 2137 directed weighted",
        ["formats/konect/out.ucidata-zachary"] = "34 78",
        ["formats/metis/networkit-example.graph"] = "4 2",
        ["formats/metis/networkit-tiny_01.graph"] = "7 11",
        ["formats/metis/networkit-tiny_02.graph"] = "7 11 weighted",
        ["formats/metis/networkit-tiny_03.graph"] = "7 11 weighted",
        ["formats/mtx/lagraph-comments_cover.mtx"] = "7 12 directed weighted",
        ["formats/mtx/lagraph-full_symmetric.mtx"] = "4 10 weighted",
        ["formats/mtx/lagraph-skew_int32.mtx"] = "6 20 directed weighted",
        ["formats/mtx/lagraph-west0067.mtx"] = "67 294 directed weighted",
        ["formats/mtx/networkit-GD01_b.mtx"] = "18 37 directed",
        ["formats/mtx/networkit-LFAT5.mtx"] = "14 30 weighted",
        ["formats/mtx/networkit-chesapeake.mtx"] = "39 170",
        ["formats/pajek/igraph-links.net"] = "4 7 directed weighted",
        ["formats/pajek/igraph-pajek1.net"] = "10 9",
        ["formats/pajek/igraph-pajek_arcslist.net"] = "18 55 directed",
        ["formats/pajek/igraph-pajek_bip.net"] = "15 25",
        ["formats/pajek/igraph-utf8_with_bom.net"] = "10 6 weighted",
        ["graphalytics/ldbc/example/example-undirected-input"] = "9 12",
        ["graphalytics/ldbc/example/example-undirected.e"] = "9 12 weighted",
        ["mid/email-Enron.txt.gz"] = "36692 183831",
        ["mid/facebook_combined.txt"] = "4039 88234",
        ["mid/musae_facebook_edges.csv"] = "22470 171002",
        ["snap/com-dblp.ungraph.txt.gz"] = "317080 1049866",
        ["snap/email-Eu-core.txt"] = "1005 16706",
    };

    public static TheoryData<string> Files => [.. _expected.Keys];

    [Theory]
    [MemberData(nameof(Files))]
    public void Sample_HasItsCountsAloneAndOnThreeRanks(string file)
    {
        string path = TestData.PathOf(file);
        using var graph = Load(path);
        Assert.All([graph.Facts, RankedLoad.FactsOf(path, ranks: 3)], facts => Assert.Equal(
            _expected[file],
                $"{facts.Vertices} {facts.Edges}{(facts.Directed ? " directed" : "")}{(facts.Weighted ? " weighted" : "")}"));
    }

    [Theory]
    [InlineData("formats/mtx/lagraph-complex.mtx", "complex")]
    [InlineData("formats/mtx/lagraph-lp_afiro.mtx", "27 by 51")]
    public void MatrixThatIsNoGraph_IsRefusedForThatReason(string file, string reason)
    {
        string path = TestData.PathOf(file);
        Refused(() => Load(path), reason);
    }

    [Theory]
    [InlineData("classic/karate.gml")]
    [InlineData("classic/karate.mtx")]
    [InlineData("classic/zachary.net")]
    [InlineData("formats/konect/out.ucidata-zachary")]
    public void Karate_IsOneGraphInEachOfItsFiles(string file) =>
        Assert.Equal(ReadPath(TestData.PathOf("classic/karate.graph")), ReadPath(TestData.PathOf(file)));
}
