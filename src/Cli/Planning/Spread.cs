namespace BspGraph.Cli.Planning;

/// <summary>What one worker would hold.</summary>
internal struct Share
{
    public long Vertices;

    /// <summary>The sum of its vertices' degrees.</summary>
    public long Edges;

    /// <summary>Those of <see cref="Edges"/> that lead to another worker.</summary>
    public long CutEdges;

    public long Mirrors;

    /// <summary>Its vertices with an out-edge, which have something to publish.</summary>
    public long Publishers;
}

/// <summary>How a graph would lie on a number of workers.</summary>
/// <param name="Shares">By worker.</param>
/// <param name="Values">By owner and other worker: the owner's publishers that are mirrored there.</param>
internal sealed record Spread(Share[] Shares, long[,] Values)
{
    public int Workers => Shares.Length;

    public long Mirrors => Shares.Sum(share => share.Mirrors);

    /// <summary>The most edges on a worker, over the mean.</summary>
    public double Balance =>
        Shares.Average(share => share.Edges) is var mean and > 0 ? Shares.Max(share => share.Edges) / mean : 1;

    /// <summary>Counts what the workers would count, given each vertex's worker.</summary>
    public static Spread Of(Graph graph, int[] owners, int workers)
    {
        var spread = new Spread(new Share[workers], new long[workers, workers]);
        int[] lastMirrored = new int[workers];
        Array.Fill(lastMirrored, -1);
        bool directed = graph.Facts.Directed;
        for (int vertex = 0; vertex < owners.Length; vertex++)
        {
            ReadOnlySpan<int> targets = graph.Neighbors(vertex);
            int publishes = targets.IsEmpty ? 0 : 1;
            ref Share share = ref spread.Shares[owners[vertex]];
            share.Vertices++;
            share.Publishers += publishes;
            Follow(vertex, targets, publishes);
            if (directed)
            {
                Follow(vertex, graph.InNeighbors(vertex), publishes);
            }
            else if (targets.BinarySearch(vertex) >= 0)
            {
                share.Edges++;
            }
        }

        return spread;

        void Follow(int vertex, ReadOnlySpan<int> neighbors, int publishes)
        {
            int home = owners[vertex];
            spread.Shares[home].Edges += neighbors.Length;
            foreach (int neighbor in neighbors)
            {
                int other = owners[neighbor];
                spread.Shares[home].CutEdges += other == home ? 0 : 1;
                if (other != home && lastMirrored[other] != vertex)
                {
                    lastMirrored[other] = vertex;
                    spread.Shares[other].Mirrors++;
                    spread.Values[home, other] += publishes;
                }
            }
        }
    }

    /// <summary>
    /// What hashing would make of a graph whose vertices all have the mean degree. A vertex's mirrors grow ever more slowly with
    /// its degree, so a graph with uneven degrees has fewer.
    /// </summary>
    public static Spread Estimate(long vertices, long edges, int workers)
    {
        double own = (double)vertices / workers;
        double degree = vertices == 0 ? 0 : 2.0 * edges / vertices;
        long perPair = (long)Math.Round(own * (1 - Math.Pow(1 - (1.0 / workers), degree)));
        var spread = new Spread(new Share[workers], new long[workers, workers]);
        for (int worker = 0; worker < workers; worker++)
        {
            long ShareOf(long total) => (total / workers) + (worker < total % workers ? 1 : 0);

            spread.Shares[worker] = new Share
            {
                Vertices = ShareOf(vertices),
                Edges = ShareOf(2 * edges),
                CutEdges = ShareOf(2 * edges) - (ShareOf(2 * edges) / workers),
                Mirrors = perPair * (workers - 1),
                Publishers = ShareOf(Math.Min(vertices, 2 * edges)),
            };
            for (int other = 0; other < workers; other++)
            {
                spread.Values[worker, other] = other == worker ? 0 : perPair;
            }
        }

        return spread;
    }
}
