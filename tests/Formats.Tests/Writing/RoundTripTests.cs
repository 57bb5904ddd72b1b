using System.Globalization;
using System.Text;
using BspGraph.Formats.Tests.Labels;
using BspGraph.Formats.Writing;
using BspGraph.Loading;
using BspGraph.Tests;
using CsCheck;

namespace BspGraph.Formats.Tests.Writing;

public sealed class RoundTripTests : GraphFiles
{
    private static readonly Gen<string> _number =
        Gen.OneOf(Gen.Long[0, 12], Gen.Long).Select(id => id.ToString(CultureInfo.InvariantCulture));

    /// <summary>Pieces that mean something to one format or another.</summary>
    private static readonly Gen<string> _name = Gen.OneOf(
        "a", "B", "7", "0", " ", "\t", "\n", "\r", ",", ";", "|", "\"", "'", "#", "%", "//", "=", "-", "@", "<&>", "é", "語", "😀",
            "\u00a0", "\\")
        .Array[1, 4].Select(pieces => string.Concat(pieces));

    private static readonly Gen<double> _weight = Gen.OneOf(
        Gen.Int[0, 9].Select(weight => (double)weight), Gen.Double[-1e12, 1e12], Gen.Double[0, 1e-9]);

    [Theory]
    [InlineData("g.txt")]
    [InlineData("g.tsv")]
    [InlineData("g.csv")]
    [InlineData("g.csv.gz")]
    [InlineData("g.mtx")]
    [InlineData("g.graph")]
    [InlineData("g.graphml")]
    [InlineData("g.gexf")]
    [InlineData("g.parquet")]
    [InlineData("g.bin")]
    [InlineData("g.bspg")]
    [InlineData("g.bspg.zst")]
    public void Graph_ComesBackTheSame(string name)
    {
        string path = Folder.PathOf(name);
        var output = new GraphOutput(path);
        bool edgeList = output.Format is "edges" or "tsv" or "csv";
        Gen.Select(Gen.OneOf(_number.Array[1, 9], _name.Array[1, 9]),
            Gen.Select(Gen.Int[0, 8], Gen.Int[0, 8], _weight).Array[0, 20], Gen.Bool, Gen.Bool)
            .Check(150, sample =>
            {
                var (ids, edges, directed, weighted) = sample;
                directed &= output.Format is not ("metis" or "minivite");
                ids = output.FirstNumber is { } first ? [.. Enumerable.Range(first, ids.Length).Select(id => $"{id}")] : ids;
                byte[] Id(int index) => Encoding.UTF8.GetBytes(ids[index % ids.Length]);

                // miniVite always stores weights, so all ones read back as none.
                weighted &= output.Format != "minivite" || edges.Any(edge => edge.Item3 > 1 || edge.Item3 < 0);
                using var graph = Graph.Load(new DelegateSource(directed, weighted, sink =>
                {
                    Array.ForEach(edges, edge => sink.AddEdge(Id(edge.Item1), Id(edge.Item2), weighted ? edge.Item3 : 1));
                    for (int vertex = 0; vertex < ids.Length && !edgeList && output.Format != "parquet"; vertex++)
                    {
                        sink.AddVertex(Id(vertex));
                    }
                }), new LoadOptions { Threads = 1 });
                output.Write(graph);
                var options = new ReadOptions { Directed = directed && edgeList };

                // A share of a .bspg file is rows, which only real ranks can put together.
                using var shared = output.Format == "bspg"
                    ? RankedLoad.Whole(path, ranks: 3)
                    : LoadInShares(path, workers: 3, options: options);
                Assert.Equal(Spell(graph), ReadPath(path, options));
                Assert.Equal((Spell(graph), 0), (Spell(shared), shared.Facts.Repeats));
            });
    }

    [Theory]
    [InlineData("r.tsv")]
    [InlineData("r.csv")]
    [InlineData("r.jsonl")]
    [InlineData("r.parquet")]
    [InlineData("r.graphml")]
    [InlineData("r.gexf")]
    public void Result_ComesBackAsLabels(string name) =>
        Gen.Select(Gen.OneOf(_number.Array[1, 9], _name.Array[1, 9]), Gen.Int[1, 2]).Check(150, sample =>
        {
            var (ids, memberships) = sample;
            using var graph = Graph.FromEdges(ids.Select(id => (id, id)));
            int[] rows = [.. Enumerable.Range(0, graph.VertexCount).SelectMany(vertex =>
                Enumerable.Repeat(vertex, vertex == 0 ? memberships : 1))];
            long[] communities = [.. rows.Select((_, row) => row % 3L)];
            var table = new Table([new Column("vertex", EdgeTables.IdsOf(graph, rows)), new Column("community", communities)]);
            ResultFile.Write(Folder.PathOf(name), [table], graph);
            Assert.Equal(
                string.Join(' ', rows.Zip(communities, (vertex, community) => $"{graph.NameOf(vertex)}={community}")),
                LabelFileTests.Labels(Folder.PathOf(name)));
        });

    [Theory]
    [InlineData("g.txt")]
    [InlineData("g.graph")]
    [InlineData("g.parquet")]
    [InlineData("g.bin")]
    [InlineData("g.bspg")]
    public void GraphOfManyBlocks_ComesBackTheSame(string name)
    {
        var output = new GraphOutput(Folder.PathOf(name));
        long first = output.FirstNumber ?? 5, step = output.FirstNumber is null ? 3 : 1;
        using var graph = Graph.FromEdges(
            Enumerable.Range(0, 560_000).Select(edge => (first + (edge / 8 * step), first + (edge * 7919L % 69_997 * step))));
        output.Write(graph, Cancellation);
        using var whole = Load(Folder.PathOf(name));
        using var shared = RankedLoad.Whole(Folder.PathOf(name), ranks: 3);
        Assert.All([whole, shared], copy =>
        {
            Assert.Equal((graph.VertexCount, graph.Facts.Edges, 0), (copy.VertexCount, copy.Facts.Edges, copy.Facts.Repeats));
            Assert.DoesNotContain(Enumerable.Range(0, graph.VertexCount), vertex =>
                graph.IdOf(vertex) != copy.IdOf(vertex) || !graph.Neighbors(vertex).SequenceEqual(copy.Neighbors(vertex)));
        });
    }

    [Theory]
    [InlineData("g.txt", "leaves out the vertices without edges")]
    [InlineData("g.mtx", "--id-map")]
    [InlineData("g.graph", "positive whole weights")]
    public void WhatAFormatCannotHold_IsReported(string name, string note)
    {
        using var graph = Load(Write("in.txt", "a b 0.5\n"), new() { VerticesPath = Write("v.txt", "c\n") });
        Assert.Contains(new GraphOutput(Folder.PathOf(name)).Write(graph, Cancellation), text => text.Contains(note));
    }
}
