namespace BspGraph.Cli;

/// <summary>A graph's degrees, weights and weakly connected components.</summary>
internal sealed class GraphStatistics
{
    public GraphStatistics(Graph graph)
    {
        var (facts, count) = (graph.Facts, graph.VertexCount);
        var degrees = new int[count];
        var parents = new int[count];
        Array.Fill(parents, -1);
        for (int vertex = 0; vertex < count; vertex++)
        {
            ReadOnlySpan<int> targets = graph.Neighbors(vertex);
            int incoming = facts.Directed ? graph.InNeighbors(vertex).Length : 0;

            // A loop has both of its ends at its vertex.
            degrees[vertex] = targets.Length + (facts.Directed ? incoming : facts.Loops > 0 && targets.Contains(vertex) ? 1 : 0);
            (MaxOutDegree, MaxInDegree) = (Math.Max(MaxOutDegree, targets.Length), Math.Max(MaxInDegree, incoming));
            Isolated += degrees[vertex] == 0 ? 1 : 0;
            AddEdges(vertex, targets, graph.Weights(vertex), facts.Directed, parents);
        }

        foreach (int parent in parents)
        {
            Components += parent < 0 ? 1 : 0;
            LargestComponent = Math.Max(LargestComponent, -parent);
        }

        if (count > 0)
        {
            Array.Sort(degrees);
            (MinDegree, MaxDegree, MeanDegree) = (degrees[0], degrees[^1], 2.0 * facts.Edges / count);
            MedianDegree = (degrees[(count - 1) / 2] / 2.0) + (degrees[count / 2] / 2.0);
        }
    }

    public int MinDegree { get; }

    public double MedianDegree { get; }

    public double MeanDegree { get; }

    public int MaxDegree { get; }

    public int MaxOutDegree { get; }

    public int MaxInDegree { get; }

    public int Isolated { get; }

    public int Components { get; }

    public int LargestComponent { get; }

    public double MinWeight { get; private set; } = double.PositiveInfinity;

    public double MaxWeight { get; private set; } = double.NegativeInfinity;

    public double TotalWeight { get; private set; }

    /// <summary>In <paramref name="parents"/> a root holds its component's size, negated.</summary>
    private static int Root(int[] parents, int vertex)
    {
        while (parents[vertex] is var parent and >= 0)
        {
            vertex = parents[parent] < 0 ? parent : parents[vertex] = parents[parent];
        }

        return vertex;
    }

    private void AddEdges(int vertex, ReadOnlySpan<int> targets, ReadOnlySpan<double> weights, bool directed, int[] parents)
    {
        for (int arc = 0; arc < targets.Length && (directed || targets[arc] <= vertex); arc++)
        {
            var (one, other) = (Root(parents, vertex), Root(parents, targets[arc]));
            if (one != other)
            {
                (one, other) = parents[one] <= parents[other] ? (one, other) : (other, one);
                (parents[one], parents[other]) = (parents[one] + parents[other], one);
            }

            if (!weights.IsEmpty)
            {
                (MinWeight, MaxWeight) = (Math.Min(MinWeight, weights[arc]), Math.Max(MaxWeight, weights[arc]));
                TotalWeight += weights[arc];
            }
        }
    }
}
