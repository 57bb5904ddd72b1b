namespace BspGraph.Programs.Scores;

/// <summary>
/// How many vertices one community at a time shares with each community of a cover. Only those that share a vertex are visited,
/// which keeps every score near-linear however many communities there are.
/// </summary>
internal sealed class Intersections(Cover cover)
{
    private readonly int[] _shared = new int[cover.Count];
    private readonly List<int> _touched = [];

    /// <summary>The vertices shared with <paramref name="community"/>, as of the last <see cref="With"/>.</summary>
    public int this[int community] => _shared[community];

    /// <summary>The communities that hold any of <paramref name="members"/>. The list lasts until the next call.</summary>
    public List<int> With(ReadOnlySpan<int> members)
    {
        foreach (int community in _touched)
        {
            _shared[community] = 0;
        }

        _touched.Clear();
        foreach (int vertex in members)
        {
            foreach (int community in cover.CommunitiesOf(vertex))
            {
                if (_shared[community]++ == 0)
                {
                    _touched.Add(community);
                }
            }
        }

        return _touched;
    }
}
