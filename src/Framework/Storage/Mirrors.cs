using System.Runtime.CompilerServices;
using BspGraph.Exchange;
using BspGraph.Memory;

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
        _slots = slots;
        for (int owner = 0; owner < peers.Size; owner++)
        {
            (int start, int end) = slots.MirrorsOf(owner);
            peers.Out[owner].Write(start);
            for (int slot = start; slot < end; slot++)
            {
                peers.Out[owner].Write(slots.IdOf(slot));
            }
        }

        peers.Exchange();
        _linkOffsets = new NativeArray<long>(slots.OwnCount + 1L);
        int[] firstSlots = new int[peers.Size];
        for (int rank = 0; rank < peers.Size; rank++)
        {
            firstSlots[rank] = peers.In[rank].Read<int>();
            while (peers.In[rank].HasMore)
            {
                int own = slots.SlotOf(peers.In[rank].Read<long>());
                _linkOffsets[own]++;
                peers.Out[rank].Write(own);
            }
        }

        // The offsets now mark each row's end, and filling walks them back to its start.
        _links = new NativeArray<MirrorLink>(Rows.Accumulate(_linkOffsets));
        for (int rank = 0; rank < peers.Size; rank++)
        {
            for (int slot = firstSlots[rank]; peers.Out[rank].HasMore; slot++)
            {
                _links[--_linkOffsets[peers.Out[rank].Read<int>()]] = new MirrorLink(rank, slot);
            }
        }

        peers.Exchange();
        _slotAtOwner = new NativeArray<int>(slots.MirrorCount);
        for (int mirror = 0; mirror < slots.MirrorCount; mirror++)
        {
            _slotAtOwner[mirror] = peers.In[slots.OwnerOf(slots.OwnCount + mirror)].Read<int>();
        }

        _listeners = FindListeners(slots, incoming);
    }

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

    /// <summary>Links take two trips to memory, so a loop starts the first further ahead than the second.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void PrefetchLinks(int farAhead, int ahead)
    {
        _linkOffsets.Prefetch(farAhead);
        _links.Prefetch(_linkOffsets[ahead]);
    }

    /// <summary>The first of the two trips to a mirror's listeners.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void PrefetchWhereListeners(int mirror) => _listeners.Offsets.Prefetch(mirror - _slots.OwnCount);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void PrefetchListeners(int mirror) => _listeners.Targets.Prefetch(_listeners.Offsets[mirror - _slots.OwnCount]);

    public void Dispose()
    {
        _linkOffsets.Dispose();
        _links.Dispose();
        _slotAtOwner.Dispose();
        _listeners.Dispose();
    }

    private static Rows FindListeners(Slots slots, Rows incoming)
    {
        // Arcs from own vertices count in one more place, which spares a branch that could go either way.
        (int own, int mirrors, Cursor<int> sources) = (slots.OwnCount, slots.MirrorCount, incoming.Targets.Start);
        var offsets = new NativeArray<long>(mirrors + 1L);
        Cursor<long> ends = offsets.Start;
        for (long arc = 0, last = incoming.ArcCount - 1; arc <= last && mirrors > 0; arc++)
        {
            ends.Prefetch(PlaceOf(sources[Math.Min(arc + Rows.Lookahead, last)]));
            ends[PlaceOf(sources[arc])]++;
        }

        ends[mirrors] = 0;
        var listeners = new NativeArray<int>(Rows.Accumulate(offsets));
        for (int vertex = own - 1; vertex >= 0 && mirrors > 0; vertex--)
        {
            for (long arc = incoming.Offsets[vertex + 1] - 1, first = incoming.Offsets[vertex]; arc >= first; arc--)
            {
                ends.Prefetch(PlaceOf(sources[Math.Max(arc - (2 * Rows.Lookahead), 0)]));
                listeners.Prefetch(ends[PlaceOf(sources[Math.Max(arc - Rows.Lookahead, 0)])] - 1);
                if (sources[arc] >= own)
                {
                    listeners[--ends[sources[arc] - own]] = vertex;
                }
            }
        }

        return new Rows(offsets, listeners, null);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        int PlaceOf(int source) => source - own + (((source - own) >> 31) & (mirrors - (source - own)));
    }
}
