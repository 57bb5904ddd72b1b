using System.Globalization;

namespace BspGraph.Benchmarks;

/// <summary>
/// A graph without loops, in the numbering of a METIS file. It scores partitions apart from the product's own code.
/// </summary>
internal sealed record MetisGraph(int[][] Rows)
{
    public static MetisGraph Read(string path) => new([.. File.ReadLines(path).Skip(1).Select((line, vertex) => line
        .Split(' ', StringSplitOptions.RemoveEmptyEntries)
        .Select(word => int.Parse(word, CultureInfo.InvariantCulture) - 1)
        .Where(neighbor => neighbor != vertex)
        .ToArray())]);

    /// <summary>With each degree as the vertex's weight, so that METIS balances edges.</summary>
    public void WriteWithDegrees(string path) => File.WriteAllLines(path, Rows
        .Select(row => string.Join(' ', row.Select(neighbor => neighbor + 1).Prepend(row.Length)))
        .Prepend($"{Rows.Length} {Rows.Sum(row => (long)row.Length) / 2} 010"));

    /// <summary>For each vertex, the cost of every other part that it hears from.</summary>
    public long Volume(int[] parts, Func<int, int, int> cost) => Enumerable.Range(0, Rows.Length).Sum(vertex => Rows[vertex]
        .Select(neighbor => parts[neighbor])
        .Distinct()
        .Sum(part => part == parts[vertex] ? 0L : cost(part, parts[vertex])));

    /// <summary>The lightest and the heaviest part's edges, against the mean.</summary>
    public string Balance(int[] parts, int partCount)
    {
        long[] loads = new long[partCount];
        for (int vertex = 0; vertex < Rows.Length; vertex++)
        {
            loads[parts[vertex]] += Rows[vertex].Length;
        }

        return $"{loads.Min() / loads.Average():F3} to {loads.Max() / loads.Average():F3}";
    }
}
