using BspGraph.Exchange;
using BspGraph.Memory;

namespace BspGraph.Partitioning.Multilevel;

/// <summary>
/// A vertex's claim on the room in a cluster or a part. Claims sort by that group, and then from the strongest down.
/// </summary>
internal readonly record struct Claim(long Group, long VertexId, long Load, float Merit) : IComparable<Claim>
{
    public int CompareTo(Claim other) =>
        Group != other.Group ? Group.CompareTo(other.Group)
        : Merit != other.Merit ? other.Merit.CompareTo(Merit)
        : Hashing.Mix((ulong)VertexId).CompareTo(Hashing.Mix((ulong)other.VertexId));
}

/// <summary>
/// Keeps simultaneous moves within a bound. All claims on one group meet at the rank that keeps the group, which grants them in
/// an order that the graph fixes.
/// </summary>
/// <param name="keeperOf">The rank that decides for a group.</param>
/// <param name="roomOf">The load that a group can still take; asked on its keeper.</param>
/// <param name="mayOverflow">Whether the last claim granted may exceed a group's room.</param>
internal sealed class Admission(Func<long, int> keeperOf, Func<long, long> roomOf, Func<long, bool>? mayOverflow = null)
{
    /// <summary>
    /// Has each claim answered by its keeper, which sees all of its claims at once. All ranks call this together.
    /// </summary>
    public static T[] Consult<T>(Claim[] claims, Func<long, int> keeperOf, Func<Claim[], T[]> answerAll, Peers peers)
        where T : unmanaged
    {
        if (peers.Size == 1)
        {
            return answerAll(claims);
        }

        using var questions = new NativeArray<Claim>(claims);
        using NativeArray<T> answers =
            peers.Consult(questions, claim => keeperOf(claim.Group), all => new NativeArray<T>(answerAll(all.Span.ToArray())));
        return answers.Span.ToArray();
    }

    /// <summary>The moves whose claims on all their groups are granted. All ranks call this together.</summary>
    public Move[] Filter(Move[] moves, Level level, Peers peers, params Func<Move, long>[] groups)
    {
        var claims = new Claim[moves.Length * groups.Length];
        for (int index = 0; index < claims.Length; index++)
        {
            Move move = moves[index / groups.Length];
            claims[index] = new Claim(
                groups[index % groups.Length](move), level.Slots.IdOf(move.Vertex), level.Loads[move.Vertex], move.Merit);
        }

        bool[] granted = Consult(claims, keeperOf, Grant, peers);
        int count = 0;
        for (int index = 0; index < moves.Length; index++)
        {
            moves[count] = moves[index];
            count += granted.AsSpan(index * groups.Length, groups.Length).Contains(false) ? 0 : 1;
        }

        return moves[..count];
    }

    private bool[] Grant(Claim[] claims)
    {
        // Most groups have room for all who ask, and only the others' claims need sorting.
        int[] contested = FindContested(claims);
        Claim[] sorted = Array.ConvertAll(contested, index => claims[index]);
        Array.Sort(sorted, contested);

        bool[] granted = new bool[claims.Length];
        Array.Fill(granted, true);
        long room = 0;
        for (int index = 0; index < sorted.Length; index++)
        {
            Claim claim = sorted[index];
            room = index > 0 && claim.Group == sorted[index - 1].Group ? room : roomOf(claim.Group);
            bool fits = granted[contested[index]] = claim.Load <= room || (room > 0 && mayOverflow?.Invoke(claim.Group) == true);
            room -= fits ? claim.Load : 0;
        }

        return granted;
    }

    private int[] FindContested(Claim[] claims)
    {
        using var groups = new IdMap();
        int[] groupOf = new int[claims.Length];
        List<long> roomLeft = [];
        for (int index = 0; index < claims.Length; index++)
        {
            if ((groupOf[index] = groups.Find(claims[index].Group)) < 0)
            {
                groups.Set(claims[index].Group, groupOf[index] = roomLeft.Count);
                roomLeft.Add(roomOf(claims[index].Group));
            }

            roomLeft[groupOf[index]] -= claims[index].Load;
        }

        return [.. Enumerable.Range(0, claims.Length).Where(index => roomLeft[groupOf[index]] < 0)];
    }
}
