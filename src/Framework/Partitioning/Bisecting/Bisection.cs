namespace BspGraph.Partitioning.Bisecting;

/// <summary>Two sides of a small graph, improved by Fiduccia and Mattheyses's passes.</summary>
internal sealed class Bisection
{
    private const int MostPasses = 6;
    private const int MostFruitlessMoves = 100;

    private readonly SmallGraph _graph;
    private readonly long[] _capacities;
    private readonly long[] _loads = new long[2];
    private readonly long[] _gains;
    private readonly GainQueue[] _queues;
    private long _cut;

    public Bisection(SmallGraph graph, int[] sides, long[] capacities)
    {
        (_graph, Sides, _capacities) = (graph, sides, capacities);
        _gains = new long[graph.Count];
        _queues = [new(_gains), new(_gains)];
        for (int vertex = 0; vertex < graph.Count; vertex++)
        {
            _loads[sides[vertex]] += graph.Loads[vertex];
            foreach (Link link in graph.Rows[vertex])
            {
                bool isCut = sides[link.Target] != sides[vertex];
                _gains[vertex] += isCut ? link.Weight : -link.Weight;
                _cut += isCut && sides[vertex] == 0 ? link.Weight : 0;
            }
        }

        for (int pass = 0; pass < MostPasses && Improve(); pass++)
        {
        }
    }

    /// <summary>0 or 1 for each vertex.</summary>
    public int[] Sides { get; }

    /// <summary>Less is better, and balance comes first.</summary>
    public (long Excess, long Cut) Fault => (Math.Max(0, -Room(0)) + Math.Max(0, -Room(1)), _cut);

    private long Room(int side) => _capacities[side] - _loads[side];

    /// <summary>Moves the best vertices one by one, also at a loss, and then returns to the best state that it saw.</summary>
    private bool Improve()
    {
        Array.ForEach(_queues, queue => queue.Clear());
        for (int vertex = 0; vertex < _graph.Count; vertex++)
        {
            _queues[Sides[vertex]].Add(vertex);
        }

        List<int> moved = [];
        ((long, long) best, int kept) = (Fault, 0);
        int patience = Math.Clamp(_graph.Count / 8, 10, MostFruitlessMoves);
        for (int vertex; moved.Count - kept < patience && (vertex = Next()) >= 0;)
        {
            _queues[Sides[vertex]].RemoveBest();
            Flip(vertex, updatesQueues: true);
            moved.Add(vertex);
            if (Fault.CompareTo(best) < 0)
            {
                (best, kept) = (Fault, moved.Count);
            }
        }

        for (int index = moved.Count - 1; index >= kept; index--)
        {
            Flip(moved[index], updatesQueues: false);
        }

        return kept > 0;
    }

    /// <summary>The best vertex of an overloaded side, or else of both; −1 if there is none.</summary>
    private int Next()
    {
        (int left, int right) = (_queues[0].Best, _queues[1].Best);
        if (Room(0) < 0 || Room(1) < 0)
        {
            return Room(0) < Room(1) ? left : right;
        }

        return right < 0 || (left >= 0 && _gains[left] > _gains[right]) ? left : right;
    }

    private void Flip(int vertex, bool updatesQueues)
    {
        int side = Sides[vertex] ^= 1;
        _loads[side] += _graph.Loads[vertex];
        _loads[side ^ 1] -= _graph.Loads[vertex];
        _cut -= _gains[vertex];
        _gains[vertex] = -_gains[vertex];
        foreach (Link link in _graph.Rows[vertex])
        {
            _gains[link.Target] += Sides[link.Target] == side ? -2 * link.Weight : 2 * link.Weight;
            if (updatesQueues)
            {
                _queues[Sides[link.Target]].Update(link.Target);
            }
        }
    }
}
