using BspGraph.Tests;
using CsCheck;

namespace BspGraph.Formats.Tests.Matrices;

public sealed class DenseMatrixTests : GraphFiles
{
    [Theory]
    [InlineData("0 1 1\n1 0 0\n1 0 0\n", "", "0-1 0-2")]
    [InlineData("0 1 1\n1 0 0\n1 0 0\n", "directed", "0>1 0>2 1>0 2>0")]
    [InlineData("0 1 0\n0 0 1\n0 0 0\n", "", "0>1 1>2")]
    [InlineData("a,b,c\n0,2,0\n2,0,0\n0,0,0\n", "", "a-b:2 c")]
    [InlineData("a,0,2,0\nb,2,0,0\nc,0,0,0\n", "", "a-b:2 c")]
    [InlineData("Our ties\n;a;b;c\nc;;0,5;\na;1;;\nb;;;0,5\n", "", "a-a:1 b-c:0.5")]
    [InlineData("\"a\" \"b\" \"c\"\n\"a\" 0 1 0\n\"b\" 1 0 1\n\"c\" 0 1 0\n", "", "a-b b-c")]
    [InlineData("\"\",\"V1\",\"V2\",\"V3\"\n\"1\",0,1,0\n\"2\",1,0,1\n\"3\",0,1,0\n", "", "1-2 2-3")]
    [InlineData(",Ann.Lee,bob,cy\nAnn Lee,0,1,0\nbob,1,0,1\ncy,0,1,0\n", "", "Ann Lee-bob bob-cy")]
    [InlineData(",0,1,2\n0,False,True,False\n1,True,False,True\n2,False,True,False\n", "", "0-1 1-2")]
    [InlineData("from,b,c,d\na,1,0,0\nb,0,1,0\nc,0,0,1\n", "format=matrix", "a>b b>c c>d")]
    [InlineData("1 0 1\n0 1 0\n", "format=matrix bipartite", "left:0-right:0 left:0-right:2 left:1-right:1")]
    [InlineData("0 1 2\n1 2 3\n2 3 4\n", "", "0-1:2 1-2:3 2-3:4")]
    public void Table_IsItsGraph(string text, string flags, string graph) =>
        Assert.Equal(graph, RankedLoad.Everywhere(Write("g.txt", text), flags).Graph);

    [Theory]
    [InlineData("0 1 5\n1 0 3\n2 1 0\n", "", "--format matrix if")]
    [InlineData("from,b,c,d\na,1,0,0\nb,0,1,0\nc,0,0,1\n", "", "--format matrix if")]
    [InlineData("who,x,y,z\na,1,0,0\nb,0,1,0\nc,0,1,1\nd,1,0,1\n", "", "cells of a matrix")]
    [InlineData("0 1 0 1 0\n1 0 0 0 1\n0 0 1 1 0\n", "", "cells of a matrix")]
    [InlineData("a,b,c,d,\n0,1,1,0,a\n1,0,1,0,b\n1,1,0,1,c\n0,0,1,0,d\n", "", "cells of a matrix")]
    [InlineData("0 1 0\n1 0 1\n", "format=matrix", "2 by 3")]
    [InlineData("0 1 0\n1 0\n0 0 0\n", "format=matrix", "line 2")]
    public void DoubtfulOrFaultyTable_IsRefused(string text, string flags, string reason) =>
        Assert.Contains(reason, RankedLoad.Refusal(Write("g.txt", text), flags), StringComparison.Ordinal);

    [Fact]
    public void RandomMatrix_IsItsEdgeListInAnyShares()
    {
        int file = 0;
        var sizes = Gen.OneOf(Gen.Int[5, 40], Gen.Int[399, 403]);
        Gen.Select(sizes, Gen.Bool, Gen.Bool, Gen.Int).Check(16, (size, named, directed, seed) =>
        {
            var dice = new Random(seed);
            var all = Enumerable.Range(0, size).ToList();
            var edges = all[1..].ConvertAll(vertex => (From: vertex, To: dice.Next(vertex), Weight: dice.Next(2, 9)));
            var cells = new int[size, size];
            foreach (var (from, to, weight) in edges)
            {
                (cells[from, to], cells[to, from]) = (weight, directed ? 0 : weight);
            }

            string mark = named ? "é" : "";
            string Row(int row) => (named ? $"é{row}," : "") + string.Join(',', all.Select(column => cells[row, column])) + "\n";
            string text = (named ? $",é{string.Join(",é", all)}\n" : "") + string.Concat(all.Select(Row));
            using var matrix = LoadInShares(Write($"{file++}.csv", text), workers: 3, blockBytes: 900, threads: 2);
            Assert.Equal(
                Read(string.Concat(edges.Select(edge => $"{mark}{edge.From} {mark}{edge.To} {edge.Weight}\n")),
                    new() { Directed = directed, Columns = "1,2" }),
                Spell(matrix));
        });
    }

    [Fact]
    public void AsymmetryBelowTheSample_IsNotHalved()
    {
        string Row(int row) => string.Join(' ', Enumerable.Range(0, 420).Select(column => row == 419 && column == 0 ? 1 : 0));
        string path = Write("g.txt", string.Join('\n', Enumerable.Range(0, 420).Select(Row)));
        Assert.Contains("--directed", RankedLoad.Refusal(path), StringComparison.Ordinal);
        Assert.StartsWith("419>0 1 2", RankedLoad.Everywhere(path, "directed").Graph, StringComparison.Ordinal);
    }
}
