using BspGraph.Formats.Binary;
using BspGraph.Formats.Columnar;
using BspGraph.Formats.Documents;
using BspGraph.Formats.EdgeLists;
using BspGraph.Formats.Sparse;

namespace BspGraph.Formats;

/// <summary>A format that can be read.</summary>
/// <param name="Name">What <c>--format</c> calls it.</param>
/// <param name="Read">Its reader.</param>
/// <param name="ComesInParts">Whether several files can hold one graph.</param>
internal sealed record GraphFormat(string Name, Action<Reading> Read, bool ComesInParts = false)
{
    public const string Names =
        "edges, adjacency, mtx, metis, dimacs, pajek, gml, graphml, gexf, graphson, parquet, minivite, bspg";

    public static GraphFormat Named(string name) => name.ToLowerInvariant() switch
    {
        "edges" or "edgelist" or "txt" or "csv" or "tsv" or "snap" or "konect" or "ldbc" =>
            new("edges", EdgeListReader.Read, true),
        "adjacency" or "adjlist" or "adj" => new("adjacency", AdjacencyReader.Read, true),
        "mtx" or "matrixmarket" or "matrix-market" => new("mtx", MatrixMarketReader.Read),
        "metis" => new("metis", MetisReader.Read),
        "dimacs" => new("dimacs", DimacsReader.Read),
        "pajek" => new("pajek", PajekReader.Read),
        "gml" => Document("gml"),
        "graphml" => Document("graphml"),
        "gexf" => Document("gexf"),
        "graphson" => Document("graphson") with { ComesInParts = true },
        "parquet" => new("parquet", ParquetEdgeReader.Read, true),
        "minivite" => new("minivite", MiniViteFile.Read),
        "bspg" => new("bspg", BspgReader.Read),
        _ => throw new InputException($"There is no format '{name}'. Pass --format with one of: {Names}."),
    };

    private static GraphFormat Document(string name) => new(name, reading => GraphDocument.Read(reading, name));
}
