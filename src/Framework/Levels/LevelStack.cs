using BspGraph.Engine;
using BspGraph.Exchange;
using BspGraph.Loading;
using BspGraph.Memory;
using BspGraph.Partitioning;
using BspGraph.Storage;

namespace BspGraph.Levels;

/// <summary>
/// The user's graph and its contractions, each with its vertices' values. All ranks call these methods together.
/// </summary>
internal sealed class LevelStack<TValue> : IDisposable
    where TValue : unmanaged
{
    private readonly RunContext _context;
    private readonly GatherLimit _limit;
    private readonly List<Level> _levels = [];
    private bool _mutated;

    public LevelStack(RunContext context, GatherLimit limit)
    {
        (_context, _limit) = (context, limit);
        Push(GatherIfSmall(context.Graph.Partition));
    }

    public int Depth => _levels.Count - 1;

    public Partition Partition => _levels[^1].Partition;

    public NativeArray<TValue> Values => _levels[^1].Values;

    /// <summary>Whether the top level is small, and so lies whole on rank 0.</summary>
    public bool IsGathered => Partition.Placement == Placement.Gathered && IsSmall(Partition);

    public Partition Bottom => _levels[0].Partition;

    private Peers Peers => _context.Peers;

    public void Contract(Membership membership, Func<TValue, TValue, TValue>? merge)
    {
        Level fine = _levels[^1];
        fine.Membership = membership;
        Push(GatherIfSmall(Contraction.Run(_context, fine.Partition, membership, _limit)));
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
            _context.Team.ForRanges(fine.Partition.Slots.OwnCount, (_, start, end) =>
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
            items = new NativeArray<T>(fine.Partition.Slots.OwnCount);
            for (int slot = 0; slot < items.Length; slot++)
            {
                items[slot] = fetched[fine.Membership.GroupOf[slot]];
            }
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

    /// <summary>The user's graph is saved only once it has been mutated: a resumed job loads it again.</summary>
    public void Save(Batch state)
    {
        state.Write(_mutated);
        state.Write(_levels.Count);
        foreach (Level level in _levels)
        {
            if (_mutated || level != _levels[0])
            {
                SavedPartition.Write(state, level.Partition);
            }

            Records.Write(state, level.Partition.Slots, _ => true, slot =>
            {
                state.Write(level.Values[slot]);
                if (level.Membership is { } membership)
                {
                    state.WritePacked(membership.Ids[membership.GroupOf[slot]]);
                }
            });
        }
    }

    public void Restore(Batch state)
    {
        if (_mutated = state.Read<bool>())
        {
            Pop();
        }

        for (int depth = 0, count = state.Read<int>(); depth < count; depth++)
        {
            if (depth > Depth)
            {
                Push(SavedPartition.Read(state, _context));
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
            _levels[^1].Membership = depth + 1 < count ? Membership.Of(groups.Span) : null;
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

        Partition gathered = PartitionBuilder.Move(partition, Placement.Gathered, Peers, _context.Team);
        Release(partition);
        return gathered;
    }

    private void MergeValues(Level fine, Func<TValue, TValue, TValue> merge)
    {
        Membership membership = fine.Membership!;
        using var partial = new NativeArray<TValue>(membership.Ids.Length);
        using NativeArray<ulong> hasPartial = Bits.ForCount(partial.Length);
        for (int slot = 0; slot < fine.Values.Length; slot++)
        {
            int group = membership.GroupOf[slot];
            partial[group] = hasPartial.TrySet(group) ? fine.Values[slot] : merge(partial[group], fine.Values[slot]);
        }

        using NativeArray<int> owners = Partition.Placement.Locate(membership.Ids.Span, Peers);
        for (int group = 0; group < partial.Length; group++)
        {
            if (hasPartial.Has(group))
            {
                Peers.Out[owners[group]].WritePacked(membership.Ids[group]);
                Peers.Out[owners[group]].Write(partial[group]);
            }
        }

        Peers.Exchange();
        using NativeArray<ulong> hasValue = Bits.ForCount(Values.Length);
        foreach (Batch batch in Peers.In)
        {
            while (batch.HasMore)
            {
                (int slot, TValue value) = (Partition.Slots.SlotOf(batch.ReadPacked()), batch.Read<TValue>());
                Values[slot] = hasValue.TrySet(slot) ? value : merge(Values[slot], value);
            }
        }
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
        if (partition != _context.Graph.Partition)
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
