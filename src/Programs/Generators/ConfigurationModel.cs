namespace BspGraph.Programs.Generators;

/// <summary>Random edges with given degrees, and with no loops or repeats.</summary>
internal static class ConfigurationModel
{
    // Not all degrees can be met, so the search must end.
    private const int DrawsPerPair = 16;

    /// <summary>
    /// Pairs the stubs at random. A loop or a repeat swaps ends with another edge, which keeps all degrees. Failing that, it
    /// gives way to any free pair of members, which keeps the number of edges.
    /// </summary>
    /// <param name="stubs">Each member once for every edge that it should have.</param>
    /// <param name="members">Each member once.</param>
    /// <param name="random">The stream to draw from.</param>
    public static List<(int One, int Other)> Join(Span<int> stubs, List<int> members, ref SplitMix random)
    {
        var edges = new List<(int One, int Other)>(stubs.Length / 2);
        var taken = new HashSet<(int, int)>(stubs.Length / 2);
        bool IsFree((int One, int Other) pair) => pair.One != pair.Other && !taken.Contains(pair);

        random.Shuffle(stubs);
        for (int stub = 0; stub + 1 < stubs.Length; stub += 2)
        {
            (int One, int Other) pair = Ordered(stubs[stub], stubs[stub + 1]);
            for (int draw = 0; draw < DrawsPerPair && edges.Count > 0 && !IsFree(pair); draw++)
            {
                int index = random.Below(edges.Count);
                (int near, int far) = draw % 2 == 0 ? edges[index] : (edges[index].Other, edges[index].One);
                ((int, int) first, (int, int) second) = (Ordered(pair.One, near), Ordered(pair.Other, far));
                if (IsFree(first) && IsFree(second) && first != second)
                {
                    taken.Remove(edges[index]);
                    taken.Add(edges[index] = first);
                    pair = second;
                }
            }

            for (int draw = 0; draw < DrawsPerPair && !IsFree(pair); draw++)
            {
                pair = Ordered(members[random.Below(members.Count)], members[random.Below(members.Count)]);
            }

            if (IsFree(pair))
            {
                taken.Add(pair);
                edges.Add(pair);
            }
        }

        return edges;
    }

    private static (int, int) Ordered(int one, int other) => (Math.Min(one, other), Math.Max(one, other));
}
