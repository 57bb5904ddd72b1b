using BspGraph.Formats.Binary;
using BspGraph.Formats.Columnar;
using BspGraph.Formats.Documents;
using BspGraph.Formats.EdgeLists;
using BspGraph.Formats.Matrices;
using BspGraph.Formats.Sparse;

namespace BspGraph.Formats;

/// <summary>A format that can be read.</summary>
/// <param name="Name">What <c>--format</c> calls it.</param>
/// <param name="Read">Its reader.</param>
/// <param name="ComesInParts">Whether several files can hold one graph.</param>
internal sealed record GraphFormat(string Name, Action<Reading> Read, bool ComesInParts = false)
{
    public const string Names =
        "edges, adjacency, sif, matrix, mtx, npz, metis, dimacs, pajek, gml, graphml, gexf, graphson, "
        + "parquet, arrow, minivite, bspg";

    /// <summary>Whether each edge is a row, in which an end can be missing.</summary>
    public bool IsTable => Name is "edges" or "parquet" or "arrow";

    /// <summary>Whether its rows and its columns can be two sides.</summary>
    public bool IsMatrix => Name is "matrix" or "npz";

    public static GraphFormat Named(string name) => name.ToLowerInvariant() switch
    {
        "edges" or "edgelist" or "txt" or "csv" or "tsv" or "snap" or "konect" or "ldbc" =>
            new("edges", EdgeListReader.Read, true),
        "adjacency" or "adjlist" or "adj" => new("adjacency", AdjacencyReader.Read, true),
        "sif" => new("sif", AdjacencyReader.ReadSif, true),
        "matrix" => new("matrix", DenseMatrixReader.Read),
        "npz" => new("npz", NpzReader.Read),
        "mtx" or "matrixmarket" or "matrix-market" => new("mtx", MatrixMarketReader.Read),
        "metis" => new("metis", MetisReader.Read),
        "dimacs" => new("dimacs", DimacsReader.Read),
        "pajek" => new("pajek", PajekReader.Read),
        "gml" => Document("gml"),
        "graphml" => Document("graphml"),
        "gexf" => Document("gexf"),
        "graphson" => Document("graphson") with { ComesInParts = true },
        "parquet" => Columnar("parquet"),
        "arrow" or "feather" or "ipc" => Columnar("arrow"),
        "minivite" => new("minivite", MiniViteFile.Read),
        "bspg" => new("bspg", BspgReader.Read),
        _ => throw new InputException($"There is no format '{name}'. Pass --format with one of: {Names}."),
    };

    private static GraphFormat Columnar(string name) => new(name, reading => ColumnarEdgeReader.Read(reading, name), true);

    private static GraphFormat Document(string name) => new(name, reading => GraphDocument.Read(reading, name));
}
