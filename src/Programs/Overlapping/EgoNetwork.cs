using BspGraph.Programs.Generators;

namespace BspGraph.Programs;

/// <summary>A vertex's neighbours, numbered from 0, and the edges among them. It lives only while that vertex runs.</summary>
internal sealed class EgoNetwork
{
    private readonly int[] _offsets;
    private readonly int[] _targets;

    public EgoNetwork(int size, List<(int From, int To)> edges)
    {
        (_offsets, _targets) = (new int[size + 1], new int[2 * edges.Count]);
        foreach ((int from, int to) in edges)
        {
            _offsets[from]++;
            _offsets[to]++;
        }

        for (int member = 1; member <= size; member++)
        {
            _offsets[member] += _offsets[member - 1];
        }

        foreach ((int from, int to) in edges)
        {
            _targets[--_offsets[from]] = to;
            _targets[--_offsets[to]] = from;
        }
    }

    private int Size => _offsets.Length - 1;

    /// <summary>
    /// Runs label propagation to its end, and returns each member's label, a number below the count of members. Members of low
    /// degree go first and their labels win ties. So a member that bridges two groups joins one of them, and does not flood both.
    /// </summary>
    public int[] PropagateLabels(ulong seed)
    {
        int[] order = ByRisingDegree(seed);
        (int[] labels, int[] votes) = (new int[Size], new int[Size]);
        for (int turn = 0; turn < Size; turn++)
        {
            labels[order[turn]] = turn;
        }

        // Every move puts more edges within labels, so this ends.
        for (bool moved = true; moved;)
        {
            moved = false;
            foreach (int member in order)
            {
                int best = BestLabel(member, labels, votes);
                moved |= best != labels[member];
                labels[member] = best;
            }
        }

        return labels;
    }

    private ReadOnlySpan<int> NeighborsOf(int member) => _targets.AsSpan(_offsets[member].._offsets[member + 1]);

    private int[] ByRisingDegree(ulong seed)
    {
        (int[] order, long[] keys) = (new int[Size], new long[Size]);
        for (int member = 0; member < Size; member++)
        {
            order[member] = member;
            keys[member] = ((long)NeighborsOf(member).Length << 32) | (uint)SplitMix.Mix(seed + (ulong)member);
        }

        Array.Sort(keys, order);
        return order;
    }

    /// <summary>Takes and leaves <paramref name="votes"/> all zero.</summary>
    private int BestLabel(int member, int[] labels, int[] votes)
    {
        foreach (int neighbor in NeighborsOf(member))
        {
            votes[labels[neighbor]]++;
        }

        int own = labels[member];
        (int best, int most) = (own, votes[own]);
        foreach (int neighbor in NeighborsOf(member))
        {
            int label = labels[neighbor];
            if (votes[label] > most || (votes[label] == most && best != own && label < best))
            {
                (best, most) = (label, votes[label]);
            }

            votes[label] = 0;
        }

        return best;
    }
}
