using System.Runtime.CompilerServices;
using BspGraph.Exchange;
using BspGraph.Memory;
using BspGraph.Threading;

namespace BspGraph.Storage;

/// <summary>Where one of this rank's vertices is mirrored.</summary>
internal readonly record struct MirrorLink(int Rank, int Slot);

/// <summary>
/// Ties vertices to their mirrors in both directions, so that the wire carries slots and nobody looks up an id.
/// </summary>
internal sealed class Mirrors : IDisposable
{
    private readonly Slots _slots;
    private readonly NativeArray<long> _linkOffsets;
    private readonly NativeArray<MirrorLink> _links;
    private readonly NativeArray<int> _slotAtOwner;
    private readonly Rows _listeners;

    /// <summary>All ranks call this together.</summary>
    public Mirrors(Slots slots, Rows incoming, Peers peers)
    {
        (_slots, _linkOffsets, _slotAtOwner) = (slots, new(slots.OwnCount + 1L), new(slots.MirrorCount));
        peers.Team.ForStretches(slots.MirrorCount, (thread, _, start, end) => NameMirrors(start, end, peers.OutboxOf(thread)));
        using (Delivery mirrors = peers.Exchange("mirrors"))
        {
            mirrors.Unpack((_, chunk) => CountLinks(chunk));
            _links = new NativeArray<MirrorLink>(peers.Team.Accumulate(_linkOffsets));
            mirrors.Unpack((thread, chunk) => FillLinks(chunk, peers.OutboxOf(thread)));
        }

        using (Delivery answers = peers.Exchange("slots of mirrors"))
        {
            answers.Unpack((_, chunk) => NoteSlotsAtOwner(chunk));
        }

        peers.ReleaseBatches();
        _listeners = Listeners.Of(slots, incoming, peers.Team);
    }

    /// <summary>Whether another rank mirrors a vertex that this one should own and lacks, as only damaged rows can.</summary>
    public bool NameStrangers { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<MirrorLink> LinksOf(int own) =>
        _links.Slice(_linkOffsets[own], (int)(_linkOffsets[own + 1] - _linkOffsets[own]));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int SlotAtOwner(int mirror) => _slotAtOwner[mirror - _slots.OwnCount];

    /// <summary>The slot here of the vertex that <paramref name="owner"/> has in <paramref name="slotAtOwner"/>, or −1.</summary>
    public int Find(int owner, int slotAtOwner)
    {
        (int start, int end) = _slots.MirrorsOf(owner);
        int index = _slotAtOwner.Slice(start - _slots.OwnCount, end - start).BinarySearch(slotAtOwner);
        return index < 0 ? -1 : start + index;
    }

    /// <summary>This rank's vertices that a mirror has an arc to.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> ListenersOf(int mirror) => _listeners.TargetsOf(mirror - _slots.OwnCount);

    /// <summary>The first of the two trips to a vertex's links.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void PrefetchWhereLinks(int own) => _linkOffsets.Prefetch(own);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void PrefetchLinks(int own) => _links.Prefetch(_linkOffsets[own]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void PrefetchListeners(int mirror) => _listeners.Targets.Prefetch(_listeners.Offsets[mirror - _slots.OwnCount]);

    public void Dispose()
    {
        _linkOffsets.Dispose();
        _links.Dispose();
        _slotAtOwner.Dispose();
        _listeners.Dispose();
    }

    private void NameMirrors(long start, long end, Outbox outbox)
    {
        for (int slot = _slots.OwnCount + (int)start; slot < _slots.OwnCount + end; slot++)
        {
            outbox.Add(_slots.OwnerOf(slot), _slots.IdOf(slot), slot);
        }
    }

    private void CountLinks(Chunk chunk)
    {
        Span<int> found = stackalloc int[Triples.Most];
        for (Span<long> room = stackalloc long[Triples.Cells]; chunk.HasMore;)
        {
            foreach (int own in _slots.FindSlots(Triples.Read(chunk, room).First, found))
            {
                if ((uint)own < _slots.OwnCount)
                {
                    Interlocked.Increment(ref _linkOffsets[own]);
                }
                else
                {
                    NameStrangers = true;
                }
            }
        }
    }

    /// <summary>The offsets mark each row's end, and filling walks them back to its start.</summary>
    private void FillLinks(Chunk chunk, Outbox outbox)
    {
        Span<int> found = stackalloc int[Triples.Most];
        for (Span<long> room = stackalloc long[Triples.Cells]; chunk.HasMore;)
        {
            var run = Triples.Read(chunk, room);
            _slots.FindSlots(run.First, found);
            for (int index = 0; index < run.Count; index++)
            {
                if (found[index] is var own && (uint)own < _slots.OwnCount)
                {
                    _links[Interlocked.Decrement(ref _linkOffsets[own])] = new MirrorLink(chunk.From, (int)run.Second[index]);
                    outbox.Add(chunk.From, run.Second[index], own);
                }
            }
        }
    }

    private void NoteSlotsAtOwner(Chunk chunk)
    {
        for (Span<long> room = stackalloc long[Triples.Cells]; chunk.HasMore;)
        {
            var run = Triples.Read(chunk, room);
            for (int index = 0; index < run.Count; index++)
            {
                _slotAtOwner[run.First[index] - _slots.OwnCount] = (int)run.Second[index];
            }
        }
    }
}
