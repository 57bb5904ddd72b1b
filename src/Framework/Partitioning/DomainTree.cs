namespace BspGraph.Partitioning;

/// <summary>
/// Workers as the leaves of a tree, by their <c>zone/rack/node</c> paths. The cheapest link costs 1, and a link costs ten times
/// more for each further level that it climbs.
/// </summary>
internal sealed class DomainTree
{
    // Keeps a cost times a sum of arc weights within 64 bits.
    private const int MostLevels = 6;

    private readonly string[][] _paths;
    private readonly int[] _costs;

    /// <summary>A worker without a path shares no domain with any other. Without any paths, all links cost the same.</summary>
    public DomainTree(IReadOnlyList<string> domains, int workers)
    {
        _paths = new string[workers][];
        for (int worker = 0; worker < workers; worker++)
        {
            _paths[worker] = worker < domains.Count ? domains[worker].Split('/', StringSplitOptions.RemoveEmptyEntries) : [];
        }

        _costs = new int[workers * workers];
        int nearest = 0;
        ForEachLink((first, second) => nearest = Math.Max(nearest, SharedLevels(first, second)));
        ForEachLink((first, second) =>
        {
            int cost = 1;
            for (int climb = Math.Min(MostLevels, nearest - SharedLevels(first, second)); climb > 0; climb--)
            {
                cost *= 10;
            }

            _costs[(first * workers) + second] = _costs[(second * workers) + first] = cost;
            IsFlat &= cost == 1;
        });
    }

    public int Workers => _paths.Length;

    /// <summary>Whether all links cost the same.</summary>
    public bool IsFlat { get; private set; } = true;

    /// <summary>The cost of one word between two workers; 0 from a worker to itself.</summary>
    public int Cost(int first, int second) => _costs[(first * Workers) + second];

    public ReadOnlySpan<int> CostsFrom(int worker) => _costs.AsSpan(worker * Workers, Workers);

    /// <summary>Parts two or more workers along their dearest links, into sides as equal as whole domains allow.</summary>
    public (int[] Left, int[] Right) Split(int[] workers)
    {
        int dearest = workers.Max(worker => Cost(workers[0], worker));
        List<List<int>> domains = [];
        foreach (int worker in workers)
        {
            if (domains.Find(domain => Cost(domain[0], worker) < dearest) is { } home)
            {
                home.Add(worker);
            }
            else
            {
                domains.Add([worker]);
            }
        }

        (List<int> left, List<int> right) = ([], []);
        foreach (List<int> domain in domains.OrderByDescending(domain => domain.Count))
        {
            bool fitsLeft = left.Count == 0 || 2 * (left.Count + domain.Count) <= workers.Length + 1;
            (fitsLeft ? left : right).AddRange(domain);
        }

        return ([.. left], [.. right]);
    }

    private int SharedLevels(int first, int second) => _paths[first].AsSpan().CommonPrefixLength(_paths[second]);

    private void ForEachLink(Action<int, int> visit)
    {
        for (int first = 0; first < Workers; first++)
        {
            for (int second = 0; second < first; second++)
            {
                visit(first, second);
            }
        }
    }
}
