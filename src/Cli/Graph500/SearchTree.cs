namespace BspGraph.Cli.Graph500;

/// <summary>What a search returned, by vertex index. The source and unreached vertices are their own parents.</summary>
internal sealed record SearchTree(int Source, double[] Distances, int[] Parents)
{
    public static SearchTree Read(Graph graph, int source, IEnumerable<Table> rows)
    {
        var tree = new SearchTree(source, new double[graph.VertexCount], new int[graph.VertexCount]);
        Array.Fill(tree.Parents, -1);
        int first = 0;
        foreach (Table table in rows)
        {
            table["distance"].Values.CopyTo(tree.Distances, first);
            int[] parents = table["parent"].Values is long[] ids
                ? Array.ConvertAll(ids, graph.Loaded.Partition.Slots.SlotOf)
                : Array.ConvertAll((string[])table["parent"].Values, graph.IndexOf);
            parents.CopyTo(tree.Parents, first);
            first += table.RowCount;
        }

        return tree;
    }

    /// <summary>
    /// Checks Graph500's rules against an undirected graph, and returns the number of edges in the source's component. Together
    /// the rules prove the distances: the tree gives a path of each length, and no edge offers a shorter one.
    /// </summary>
    /// <exception cref="InvalidDataException">A rule is broken.</exception>
    public long Validate(Graph graph, bool useWeights)
    {
        bool rooted = Distances[Source] == 0 && Parents[Source] == Source;
        Require(rooted, graph, Source, "is the source, but not the root at distance 0");
        long ends = 0;
        for (int vertex = 0; vertex < Parents.Length; vertex++)
        {
            if (double.IsPositiveInfinity(Distances[vertex]))
            {
                Require(Parents[vertex] == vertex, graph, vertex, "has a parent, but was not reached");
            }
            else
            {
                ends += CheckEdges(graph, vertex, useWeights ? graph.Weights(vertex) : []);
            }
        }

        CheckForCycles(graph);
        return ends / 2;
    }

    private static void Require(bool holds, Graph graph, int vertex, string otherwise)
    {
        if (!holds)
        {
            throw new InvalidDataException($"vertex {graph.NameOf(vertex)} {otherwise}");
        }
    }

    /// <summary>Returns the ends of edges at the vertex.</summary>
    private int CheckEdges(Graph graph, int vertex, ReadOnlySpan<double> weights)
    {
        ReadOnlySpan<int> neighbors = graph.Neighbors(vertex);
        (double[] distances, double distance) = (Distances, Distances[vertex]);
        for (int arc = 0; arc < neighbors.Length; arc++)
        {
            if (!(distances[neighbors[arc]] <= distance + (weights.IsEmpty ? 1 : weights[arc])))
            {
                Require(false, graph, neighbors[arc], $"has a shorter path, through {graph.NameOf(vertex)}");
            }
        }

        if (vertex != Source)
        {
            int toParent = neighbors.BinarySearch(Parents[vertex]);
            Require(toParent >= 0, graph, vertex, "has no edge to its parent");
            double throughParent = distances[Parents[vertex]] + (weights.IsEmpty ? 1 : weights[toParent]);
            Require(throughParent == distance, graph, vertex, "is not one edge further than its parent");
        }

        return neighbors.Length + (neighbors.BinarySearch(vertex) >= 0 ? 1 : 0);
    }

    // Distances alone do not rule out a cycle, since an edge may weigh nothing.
    private void CheckForCycles(Graph graph)
    {
        int[] firstWalk = new int[Parents.Length];
        firstWalk[Source] = -1;
        for (int start = 0; start < Parents.Length; start++)
        {
            if (firstWalk[start] != 0 || double.IsPositiveInfinity(Distances[start]))
            {
                continue;
            }

            int vertex = start;
            for (; firstWalk[vertex] == 0; vertex = Parents[vertex])
            {
                firstWalk[vertex] = start + 1;
            }

            Require(firstWalk[vertex] != start + 1, graph, vertex, "is its own ancestor");
        }
    }
}
