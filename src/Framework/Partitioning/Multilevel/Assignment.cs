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
        int[] changed = [.. Enumerable.Range(0, changes.Length).Where(part => changes[part] != 0)];
        foreach (Batch batch in _peers.Out)
        {
            batch.Write(changed.Length);
            foreach (int part in changed)
            {
                batch.WritePacked(part);
                batch.WritePacked(changes[part]);
            }
        }

        List<int> moved = [];
        foreach (Move move in moves)
        {
            _level.TellMirrors(move.Vertex, move.Target, _peers);
            moved.Add(move.Vertex);
        }

        _peers.Exchange();
        foreach (Batch batch in _peers.In)
        {
            for (int count = batch.Read<int>(); count > 0; count--)
            {
                Loads[batch.ReadPacked()] += batch.ReadPacked();
            }

            while (batch.HasMore)
            {
                moved.Add(batch.Read<int>());
                Parts[moved[^1]] = batch.Read<int>();
            }
        }

        return moved;
    }
}
