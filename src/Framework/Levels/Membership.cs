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
        using var used = new IdSet(0, labels.Space.Count - 1, labels.Space.Count);
        used.Fill(
            (int)held.Length, team,
            (set, start, end) => set.AddAll(MemoryMarshal.Cast<int, uint>(held.Slice(start, end - start))));

        using NativeArray<long> usedIds = used.ToArray();
        foreach (ref long label in usedIds.Span)
        {
            label = labels.Space.IdOf((int)label);
        }

        (NativeArray<long> ids, NativeArray<int> groupOfUsed) = Of(usedIds.Span);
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

    public static Membership Of(ReadOnlySpan<long> groupIds)
    {
        using var ids = IdSet.Of(groupIds);
        var groupOf = new NativeArray<int>(groupIds.Length);
        for (int slot = 0; slot < groupIds.Length; slot++)
        {
            groupOf[slot] = ids.PositionOf(groupIds[slot]);
        }

        return new Membership(ids.ToArray(), groupOf);
    }

    /// <summary>
    /// The value of each of <see cref="Ids"/>, from wherever that merged vertex lives. All ranks call this together.
    /// </summary>
    public NativeArray<T> Fetch<T>(Partition merged, NativeArray<T> values, Peers peers)
        where T : unmanaged
    {
        using NativeArray<int> owners = merged.Placement.Locate(Ids.Span, peers);
        return peers.Ask<long,
            T>(Ids.Span, owners.Span, id => merged.Slots.OwnSlotOf(id) is var slot and >= 0 ? values[slot] : default);
    }

    public void Dispose()
    {
        Ids.Dispose();
        GroupOf.Dispose();
    }
}
