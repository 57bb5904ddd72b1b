namespace BspGraph.Benchmarks;

/// <summary>A graph file of any format as a temporary edge list, for what the benchmark must know of its ids.</summary>
internal sealed class EdgeListCopy : IDisposable
{
    private readonly string _path;

    public EdgeListCopy(Product product, string graph) => product.Run("convert", graph, _path = $"{graph}.edges.txt");

    private IEnumerable<string[]> Edges =>
        File.ReadLines(_path).Where(line => !line.StartsWith('#')).Select(line => line.Split(' ', '\t'));

    /// <summary>A vertex with many edges, so that a search from it does not end in a tiny component.</summary>
    public string FindBusyVertex() => Edges.Take(100_000).CountBy(cells => cells[0]).MaxBy(vertex => vertex.Value).Key;

    /// <summary>Writes the edges with a letter before each id, and returns the path.</summary>
    public string WriteWithTextIds()
    {
        string named = Path.ChangeExtension(_path, ".named.txt");
        File.WriteAllLines(
            named, Edges.Select(cells => string.Join(' ', cells.Select((cell, column) => column < 2 ? $"v{cell}" : cell))));
        return named;
    }

    public void Dispose() => File.Delete(_path);
}
