namespace BspGraph.Partitioning.Bisecting;

internal readonly record struct Link(int Target, long Weight);

/// <summary>An undirected graph that one thread can handle: a load and a row of links for each vertex.</summary>
internal sealed record SmallGraph(long[] Loads, Link[][] Rows)
{
    public int Count => Loads.Length;

    public long TotalLoad { get; } = Loads.Sum();

    /// <summary>The graph of the groups, without loops or repeated links. Vertices of group −1 are left out.</summary>
    public SmallGraph Merge(int[] groupOf, int groups)
    {
        int[] firstMember = new int[groups];
        int[] nextMember = new int[Count];
        Array.Fill(firstMember, -1);
        for (int vertex = Count - 1; vertex >= 0; vertex--)
        {
            if (groupOf[vertex] >= 0)
            {
                (nextMember[vertex], firstMember[groupOf[vertex]]) = (firstMember[groupOf[vertex]], vertex);
            }
        }

        (long[] loads, var rows) = (new long[groups], new Link[groups][]);
        (int[] placeOf, var row) = (new int[groups], new Link[groups]);
        for (int group = 0; group < groups; group++)
        {
            int length = 0;
            for (int vertex = firstMember[group]; vertex >= 0; vertex = nextMember[vertex])
            {
                loads[group] += Loads[vertex];
                foreach (Link link in Rows[vertex])
                {
                    int target = groupOf[link.Target];
                    if (target >= 0 && target != group)
                    {
                        bool isListed = placeOf[target] < length && row[placeOf[target]].Target == target;
                        int place = isListed ? placeOf[target] : placeOf[target] = length++;
                        row[place] = new Link(target, link.Weight + (isListed ? row[place].Weight : 0));
                    }
                }
            }

            rows[group] = row[..length];
        }

        return new SmallGraph(loads, rows);
    }
}
