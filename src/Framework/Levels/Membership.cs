using System.Runtime.InteropServices;
using BspGraph.Exchange;
using BspGraph.Memory;
using BspGraph.Storage;
using BspGraph.Threading;

namespace BspGraph.Levels;

/// <summary>Which merged vertex each vertex of a level went into.</summary>
/// <param name="Ids">The ids of the merged vertices that this rank knows of, ascending.</param>
/// <param name="GroupOf">By slot, an index into <paramref name="Ids"/>.</param>
internal sealed record Membership(NativeArray<long> Ids, NativeArray<int> GroupOf) : IDisposable
{
    public static Membership Of(Labels labels, ThreadTeam team)
    {
        NativeArray<int> held = labels.Held;
        using var used = new IdSet(0, labels.Space.Count - 1, labels.Space.Count, team);
        team.ForRanges(
            (int)held.Length,
            (thread, start, end) => used.For(thread).AddAll(MemoryMarshal.Cast<int, uint>(held.Slice(start, end - start))));
        used.Seal();
        using NativeArray<long> usedSlots = used.ToArray();
        using NativeArray<long> usedIds = team.Fill(usedSlots.Length, index => labels.Space.IdOf((int)usedSlots[index]));
        (NativeArray<long> ids, NativeArray<int> groupOfUsed) = Of(usedIds, team);
        var groupOf = new NativeArray<int>(held.Length);
        team.ForRanges((int)held.Length, (_, start, end) =>
        {
            (Cursor<int> labelAt, Cursor<int> groupAt, Cursor<int> groups) = (held.Start, groupOf.Start, groupOfUsed.Start);
            IdSet positions = used;
            for (int slot = start; slot < end; slot++)
            {
                groupAt[slot] = groups[positions.PositionOf(labelAt[slot])];
            }
        });
        groupOfUsed.Dispose();
        return new Membership(ids, groupOf);
    }

    public static Membership Of(NativeArray<long> groupIds, ThreadTeam team)
    {
        using var ids = IdSet.Of(groupIds, team);
        return new Membership(ids.ToArray(), team.Fill(groupIds.Length, slot => ids.PositionOf(groupIds[slot])));
    }

    /// <summary>
    /// The value of each of <see cref="Ids"/>, from wherever that merged vertex lives. All ranks call this together.
    /// </summary>
    public NativeArray<T> Fetch<T>(Partition merged, NativeArray<T> values, Peers peers)
        where T : unmanaged =>
        merged.Placement.AskOwners(Ids, id => merged.Slots.OwnSlotOf(id) is var slot and >= 0 ? values[slot] : default, peers);

    public void Dispose()
    {
        Ids.Dispose();
        GroupOf.Dispose();
    }
}
