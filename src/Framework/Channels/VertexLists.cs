using System.Runtime.InteropServices;
using BspGraph.Engine;
using BspGraph.Exchange;
using BspGraph.Memory;
using BspGraph.Storage;

namespace BspGraph;

/// <summary>
/// A value of any length for each vertex, at first empty. A new list is seen from the next superstep on, and wakes nobody.
/// </summary>
/// <param name="published">
/// Whether neighbours may read the lists too. Each then travels once to each worker that hosts one.
/// </param>
public sealed class VertexLists<T>(bool published = false) : ProgramChannel
    where T : unmanaged
{
    private NativeArray<Extent> _extents = null!;
    private NativeList<T> _items = null!;
    private LaneLists<Change> _changes = null!;
    private LaneLists<T> _changedItems = null!;
    private long _liveItems;

    /// <summary>The list of the vertex at the other end of an edge. It lasts until the step returns.</summary>
    public ReadOnlySpan<T> this[Edge edge] =>
        published ? At(edge.Slot) : throw new InvalidOperationException("Neighbours can read only lists that are published.");

    /// <summary>The vertex's own list as the superstep began. It lasts until the step returns.</summary>
    public ReadOnlySpan<T> Of(VertexRef vertex) => At(vertex.Slot);

    /// <summary>Replaces the vertex's list by a copy of <paramref name="items"/>.</summary>
    public void Set(VertexRef vertex, scoped ReadOnlySpan<T> items) => items.CopyTo(Set(vertex, items.Length));

    /// <summary>
    /// Replaces the vertex's list by a zeroed one to fill, before this vertex sets its list again or its step returns.
    /// </summary>
    public Span<T> Set(VertexRef vertex, int length)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(length);
        vertex.Lane.Counters.Messages += published ? 1 : 0;
        Span<T> list = Queue(vertex.Lane.Thread, vertex.Slot, length);
        list.Clear();
        return list;
    }

    internal ReadOnlySpan<T> At(int slot) => _items.Slice(_extents[slot].Start, _extents[slot].Length);

    internal override void Enter(Stage stage)
    {
        base.Enter(stage);
        (_extents, _items, _liveItems) = (new(stage.Partition.Slots.Count), new(), 0);
        (_changes, _changedItems) = (new(stage.Lanes.Length), new(stage.Lanes.Length));
    }

    internal override void Leave()
    {
        base.Leave();
        _extents.Dispose();
        _items.Dispose();
        _changes.Dispose();
        _changedItems.Dispose();
    }

    internal override void SendChanges(Wire wire)
    {
        wire.Open(Index, Section.ToMirrors);
        for (int thread = 0; published && thread < _changes.Count; thread++)
        {
            foreach (Change change in _changes.TakeNew(thread))
            {
                Span<T> list = _changedItems[thread].Slice(change.Extent.Start, change.Extent.Length);
                if (wire.ToAll is { } all)
                {
                    all.Write(change.Slot);
                    all.WriteSpan<T>(list);
                    continue;
                }

                foreach (MirrorLink link in Stage.Partition.Mirrors!.LinksOf(change.Slot))
                {
                    wire.To[link.Rank].Write(link.Slot);
                    wire.To[link.Rank].WriteSpan<T>(list);
                }
            }
        }

        wire.Close();
    }

    internal override void Receive(Arrival arrival)
    {
        while (arrival.HasMore)
        {
            int slot = arrival.Batch.Read<int>();
            Store(arrival.Kind == Section.ToAll ? Stage.Partition.Mirrors!.Find(arrival.From, slot)
                : slot, arrival.Batch.ReadSpan<T>());
        }
    }

    internal override void Settle(bool endsRound)
    {
        for (int thread = 0; thread < _changes.Count; thread++)
        {
            foreach (Change change in _changes[thread].Span)
            {
                Store(change.Slot, _changedItems[thread].Slice(change.Extent.Start, change.Extent.Length));
            }

            _changes.Clear(thread);
            _changedItems.Clear(thread);
        }

        if (_items.Count > (2 * _liveItems) + _extents.Length)
        {
            DropReplacedLists();
        }
    }

    internal override void Save(Batch state) =>
        Records.Write(state, Stage.Partition.Slots, slot => _extents[slot].Length > 0, slot => state.WriteSpan(At(slot)));

    internal override void Restore(Batch state, Func<long, int> slotOf) => Records.Read(state, slotOf, slot =>
    {
        ReadOnlySpan<T> list = state.ReadSpan<T>();
        if (slot >= 0)
        {
            list.CopyTo(Queue(0, slot, list.Length));
        }
    });

    private Span<T> Queue(int thread, int slot, int length)
    {
        _changes[thread].Add(new Change(slot, new Extent(_changedItems[thread].Count, length)));
        return _changedItems[thread].Append(length);
    }

    private void Store(int slot, ReadOnlySpan<T> list)
    {
        if (slot >= 0)
        {
            _liveItems += list.Length - _extents[slot].Length;
            _extents[slot] = new Extent(_items.Count, list.Length);
            _items.AddRange(list);
        }
    }

    private void DropReplacedLists()
    {
        var live = new NativeList<T>();
        for (int slot = 0; slot < _extents.Length; slot++)
        {
            live.AddRange(At(slot));
            _extents[slot] = _extents[slot] with { Start = live.Count - _extents[slot].Length };
        }

        _items.Dispose();
        _items = live;
    }

    [StructLayout(LayoutKind.Sequential, Pack = 4)]
    private readonly record struct Extent(long Start, int Length);

    private readonly record struct Change(int Slot, Extent Extent);
}
