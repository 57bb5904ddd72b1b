namespace BspGraph.Programs.Scores;

/// <summary>Searches the edges of one community at a time, breadth first, adding up their weights on the way.</summary>
internal sealed class CommunityWalk(Graph graph, Cover cover)
{
    // For community c, the mark 2c + 1 is a member yet to be reached and 2c + 2 one that was, so marks need no clearing.
    private readonly uint[] _marks = new uint[graph.VertexCount];
    private readonly Queue<int> _queue = new();

    public CommunitySums Measure(int community)
    {
        uint waiting = 2 * (uint)community + 1;
        foreach (int member in cover.Members(community))
        {
            _marks[member] = waiting;
        }

        var sums = default(CommunitySums);
        foreach (int member in cover.Members(community))
        {
            if (_marks[member] == waiting)
            {
                sums.Parts++;
                Reach(member);
                while (_queue.TryDequeue(out int vertex))
                {
                    Visit(vertex, community, waiting, ref sums);
                }
            }
        }

        return sums;
    }

    /// <summary>What modularity needs of a vertex that is in no community.</summary>
    public CommunitySums Alone(int vertex)
    {
        ReadOnlySpan<int> neighbors = graph.Neighbors(vertex);
        ReadOnlySpan<double> weights = graph.Weights(vertex);
        var sums = default(CommunitySums);
        for (int edge = 0; edge < neighbors.Length; edge++)
        {
            double weight = EndWeight(weights, edge, neighbors[edge] == vertex);
            sums.SharedDegree += weight;
            sums.SharedInside += neighbors[edge] == vertex ? weight : 0;
        }

        return sums;
    }

    private static double EndWeight(ReadOnlySpan<double> weights, int edge, bool isLoop) =>
        (weights.IsEmpty ? 1 : weights[edge]) * (isLoop ? 2 : 1);

    private void Reach(int member)
    {
        _marks[member]++;
        _queue.Enqueue(member);
    }

    private void Visit(int vertex, int community, uint waiting, ref CommunitySums sums)
    {
        ReadOnlySpan<int> neighbors = graph.Neighbors(vertex);
        ReadOnlySpan<double> weights = graph.Weights(vertex);
        ReadOnlySpan<int> own = cover.CommunitiesOf(vertex);
        bool overlaps = cover.Overlaps;
        (double cut, double inside, double sharedInside, double firstCovered) = (0, 0, 0, 0);
        for (int edge = 0; edge < neighbors.Length; edge++)
        {
            int neighbor = neighbors[edge];
            double weight = EndWeight(weights, edge, neighbor == vertex);
            if (_marks[neighbor] - waiting > 1)
            {
                cut += weight;
                continue;
            }

            inside += weight;
            ReadOnlySpan<int> theirs = overlaps ? cover.CommunitiesOf(neighbor) : own;
            sharedInside += weight / theirs.Length;
            firstCovered += FirstCommon(own, theirs) == community ? weight : 0;
            if (_marks[neighbor] == waiting)
            {
                Reach(neighbor);
            }
        }

        sums.Cut += cut;
        sums.Degree += cut + inside;
        sums.SharedDegree += (cut + inside) / own.Length;
        sums.SharedInside += sharedInside / own.Length;
        sums.FirstCovered += firstCovered;
    }

    // Of two rising lists that have a number in common.
    private static int FirstCommon(ReadOnlySpan<int> one, ReadOnlySpan<int> other)
    {
        (int left, int right) = (0, 0);
        while (one[left] != other[right])
        {
            (left, right) = one[left] < other[right] ? (left + 1, right) : (left, right + 1);
        }

        return one[left];
    }
}

/// <summary>A community's edge weight, with inner edges counted from both ends.</summary>
internal struct CommunitySums
{
    public double Degree;
    public double Cut;

    /// <summary>The degree, with each vertex's divided by the number of its communities.</summary>
    public double SharedDegree;

    /// <summary>The inner weight, with each edge's divided by the numbers of both ends' communities.</summary>
    public double SharedInside;

    /// <summary>The inner weight that no earlier community holds.</summary>
    public double FirstCovered;

    public int Parts;
}
