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
        using var groupOfLabel = new NativeArray<int>(labels.Space.Count);
        NativeArray<int> held = labels.Held;
        team.ForRanges((int)held.Length, (_, start, end) =>
        {
            foreach (int label in held.Slice(start, end - start))
            {
                // Read first, so that the threads can share the cache line.
                if (groupOfLabel[label] == 0)
                {
                    groupOfLabel[label] = 1;
                }
            }
        });

        using var used = new NativeList<long>();
        for (int label = 0; label < groupOfLabel.Length; label++)
        {
            if (groupOfLabel[label] != 0)
            {
                used.Add(labels.Space.IdOf(label));
            }
        }

        using var ids = IdSet.Of(used.Span);
        for (int label = 0, next = 0; label < groupOfLabel.Length; label++)
        {
            groupOfLabel[label] = groupOfLabel[label] == 0 ? -1 : ids.PositionOf(used[next++]);
        }

        var groupOf = new NativeArray<int>(held.Length);
        team.ForRanges((int)held.Length, (_, start, end) =>
        {
            for (int slot = start; slot < end; slot++)
            {
                groupOf[slot] = groupOfLabel[held[slot]];
            }
        });
        return new Membership(ids.ToArray(), groupOf);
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
