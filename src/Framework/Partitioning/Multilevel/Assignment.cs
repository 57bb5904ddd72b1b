using BspGraph.Exchange;
using BspGraph.Memory;

namespace BspGraph.Partitioning.Multilevel;

/// <summary>The part of each vertex and mirror of a level, and the load of every part, kept in step on all ranks.</summary>
internal sealed class Assignment
{
    private readonly Level _level;
    private readonly Peers _peers;

    /// <summary>All ranks call this together.</summary>
    public Assignment(Level level, NativeArray<int> parts, int partCount, Peers peers)
    {
        (_level, _peers, Parts, Loads) = (level, peers, parts, new long[partCount]);
        long[] mine = new long[partCount];
        for (int vertex = 0; vertex < level.Count; vertex++)
        {
            mine[parts[vertex]] += level.Loads[vertex];
        }

        Announce(mine, []);
    }

    /// <summary>By slot.</summary>
    public NativeArray<int> Parts { get; }

    /// <summary>By part, over all ranks.</summary>
    public long[] Loads { get; }

    /// <summary>Carries out moves, and returns the slots here that moved, mirrors too. All ranks call this together.</summary>
    public List<int> Apply(Move[] moves)
    {
        long[] changes = new long[Loads.Length];
        foreach (Move move in moves)
        {
            changes[Parts[move.Vertex]] -= _level.Loads[move.Vertex];
            changes[move.Target] += _level.Loads[move.Vertex];
            Parts[move.Vertex] = move.Target;
        }

        return Announce(changes, moves);
    }

    private List<int> Announce(long[] changes, Move[] moves)
    {
        long[] sums = _peers.SumEach(changes);
        for (int part = 0; part < sums.Length; part++)
        {
            Loads[part] += sums[part];
        }

        List<int> moved = [.. moves.Select(move => move.Vertex)];
        using Delivery delivery =
            _peers.Shuffle(moves.Length, (outbox, index) => _level.TellMirrors(moves[index].Vertex, moves[index].Target, outbox));
        delivery.UnpackInOrder((_, chunk) =>
        {
            while (chunk.HasMore)
            {
                moved.Add(chunk.Read<int>());
                Parts[moved[^1]] = chunk.Read<int>();
            }
        });
        return moved;
    }
}
