using BspGraph.Engine;
using BspGraph.Exchange;
using BspGraph.Loading;
using BspGraph.Memory;
using BspGraph.Storage;
using BspGraph.Threading;

namespace BspGraph.Levels;

/// <summary>
/// The user's graph and its contractions, each with its vertices' values. All ranks call these methods together.
/// </summary>
internal sealed class LevelStack<TValue> : IDisposable
    where TValue : unmanaged
{
    private readonly Partition _loaded;
    private readonly GatherLimit _limit;
    private readonly List<Level> _levels = [];
    private bool _mutated;

    public LevelStack(Partition loaded, GatherLimit limit, Peers peers)
    {
        (_loaded, _limit, Peers) = (loaded, limit, peers);
        Push(GatherIfSmall(loaded));
    }

    public int Depth => _levels.Count - 1;

    public Partition Partition => _levels[^1].Partition;

    public NativeArray<TValue> Values => _levels[^1].Values;

    /// <summary>Whether the top level is small, and so lies whole on rank 0.</summary>
    public bool IsGathered => Partition.Placement == Placement.Gathered && IsSmall(Partition);

    public Partition Bottom => _levels[0].Partition;

    /// <summary>Whether a mutation has left the top level small, and still spread over the ranks.</summary>
    public bool NeedsGathering => Partition.Placement != Placement.Gathered && IsSmall(Partition);

    private Peers Peers { get; }

    public void Contract(Membership membership, Func<TValue, TValue, TValue>? merge)
    {
        Level fine = _levels[^1];
        fine.Membership = membership;
        Push(GatherIfSmall(Contraction.Run(fine.Partition, membership, _limit, Peers)));
        if (merge != null)
        {
            MergeValues(fine, merge);
        }
    }

    /// <summary>Drops the top level. Unless <paramref name="carry"/> is null, its values first update those below.</summary>
    public void Expand(Func<TValue, TValue, TValue>? carry)
    {
        (Level merged, Level fine) = (_levels[^1], _levels[^2]);
        using Membership membership = fine.Membership!;
        if (carry != null)
        {
            using NativeArray<TValue> fetched = membership.Fetch(merged.Partition, merged.Values, Peers);
            Peers.Team.ForRanges(fine.Partition.Slots.OwnCount, (_, start, end) =>
            {
                (Cursor<TValue> values, Cursor<TValue> above, Cursor<int> groupOf) =
                    (fine.Values.Start, fetched.Start, membership.GroupOf.Start);
                for (int slot = start; slot < end; slot++)
                {
                    values[slot] = carry(values[slot], above[groupOf[slot]]);
                }
            });
        }

        fine.Membership = null;
        Pop();
    }

    /// <summary>A number for each top-level vertex, from its value.</summary>
    public NativeArray<long> Select(Func<TValue, long> select)
    {
        var cells = new NativeArray<long>(Values.Length);
        Peers.Team.ForRanges((int)cells.Length, (_, start, end) =>
        {
            (Cursor<TValue> from, Cursor<long> to) = (Values.Start, cells.Start);
            for (int slot = start; slot < end; slot++)
            {
                to[slot] = select(from[slot]);
            }
        });
        return cells;
    }

    /// <summary>
    /// Takes over one item per top-level vertex, and gives each vertex of the user's graph the item of the one that holds it.
    /// </summary>
    public NativeArray<T> Lower<T>(NativeArray<T> items)
        where T : unmanaged
    {
        for (int depth = Depth; depth > 0; depth--)
        {
            Level fine = _levels[depth - 1];
            using NativeArray<T> fetched = fine.Membership!.Fetch(_levels[depth].Partition, items, Peers);
            items.Dispose();
            items = Peers.Team.Fill(fine.Partition.Slots.OwnCount, slot => fetched[fine.Membership.GroupOf[slot]]);
        }

        return items;
    }

    /// <summary>Puts a mutated graph in the place of the top level.</summary>
    public void Replace(Partition partition, NativeArray<TValue> values)
    {
        _mutated |= Depth == 0;
        Pop();
        _levels.Add(new Level(partition, values));
    }

    /// <summary>Moves the top level, with its values, to rank 0.</summary>
    public void Gather()
    {
        Partition gathered = PartitionBuilder.Move(Partition, Placement.Gathered, Peers);
        using NativeArray<long> ids = gathered.Slots.OwnIds(Peers.Team);
        Replace(gathered, Partition.Placement.AskOwners(ids, id => Values[Partition.Slots.SlotOf(id)], Peers));
    }

    /// <summary>The user's graph is saved only once it has been mutated: a resumed job loads it again.</summary>
    public void Save(Batch state)
    {
        state.Write(_mutated);
        state.Write(_levels.Count);
        foreach (Level level in _levels)
        {
            if (_mutated || level != _levels[0])
            {
                SavedPartition.Write(state, level.Partition, Peers.Team);
            }

            Records.Write(state, level.Partition.Slots.OwnCount, Peers.Team, (_, slot, part) =>
            {
                part.Begin(level.Partition.Slots.IdOf(slot)).Write(level.Values[slot]);
                if (level.Membership is { } membership)
                {
                    part.WritePacked(membership.Ids[membership.GroupOf[slot]]);
                }
            });
        }
    }

    public void Restore(BatchReader state)
    {
        if (_mutated = state.Read<bool>())
        {
            Pop();
        }

        for (int depth = 0, count = state.Read<int>(); depth < count; depth++)
        {
            if (depth > Depth)
            {
                Push(SavedPartition.Read(state, _loaded.Placement, Peers));
            }

            using var groups = new NativeArray<long>(depth + 1 < count ? Partition.Slots.OwnCount : 0);
            Records.Read(state, Partition.Slots.OwnSlotOf, slot =>
            {
                Values[slot] = state.Read<TValue>();
                if (groups.Length > 0)
                {
                    groups[slot] = state.ReadPacked();
                }
            });
            _levels[^1].Membership = depth + 1 < count ? Membership.Of(groups, Peers.Team) : null;
        }
    }

    public void Dispose()
    {
        while (_levels.Count > 0)
        {
            Pop();
        }
    }

    private bool IsSmall(Partition partition) => _limit.Admits(partition.VertexCount, partition.EdgeCount);

    private Partition GatherIfSmall(Partition partition)
    {
        if (partition.Placement == Placement.Gathered || !IsSmall(partition))
        {
            return partition;
        }

        Partition gathered = PartitionBuilder.Move(partition, Placement.Gathered, Peers);
        Release(partition);
        return gathered;
    }

    private void MergeValues(Level fine, Func<TValue, TValue, TValue> merge)
    {
        // Each rank merges its own members of a group, and the group's owner merges those parts.
        (Membership membership, ThreadTeam team) = (fine.Membership!, Peers.Team);
        using Rows members = Groups.Of(membership.GroupOf, fine.Values.Length, (int)membership.Ids.Length, team);
        using var merged = new LaneLists<(long Id, TValue Value)>(team.Size);
        Fold(members, slot => fine.Values[slot], (thread, group, value) => merged[thread].Add((membership.Ids[group], value)));
        using NativeArray<(long Id, TValue Value)> leaving = team.Join(merged);
        using NativeArray<(long Id, TValue Value)> parts = Partition.Placement.RouteToOwners(leaving, part => part.Id, Peers);
        using Rows partsOf = Groups.Of(parts.Length, part => Partition.Slots.SlotOf(parts[part].Id), (int)Values.Length, team);
        Fold(partsOf, part => parts[part].Value, (_, slot, value) => Values[slot] = value);

        void Fold(Rows rows, Func<int, TValue> valueOf, Action<int, int, TValue> take) =>
            team.ForRows(rows.Offsets, (thread, start, end) =>
            {
                for (int row = start; row < end; row++)
                {
                    if (rows.TargetsOf(row) is [int first, .. var others])
                    {
                        TValue value = valueOf(first);
                        foreach (int other in others)
                        {
                            value = merge(value, valueOf(other));
                        }

                        take(thread, row, value);
                    }
                }
            });
    }

    private void Push(Partition partition) =>
        _levels.Add(new Level(partition, new NativeArray<TValue>(partition.Slots.OwnCount)));

    private void Pop()
    {
        Level top = _levels[^1];
        _levels.RemoveAt(Depth);
        top.Values.Dispose();
        top.Membership?.Dispose();
        Release(top.Partition);
    }

    private void Release(Partition partition)
    {
        if (partition != _loaded)
        {
            partition.Dispose();
        }
    }

    private sealed class Level(Partition partition, NativeArray<TValue> values)
    {
        public Partition Partition => partition;

        public NativeArray<TValue> Values => values;

        /// <summary>Null for the top level.</summary>
        public Membership? Membership { get; set; }
    }
}
