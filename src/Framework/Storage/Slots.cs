using System.Runtime.CompilerServices;
using BspGraph.Exchange;
using BspGraph.Memory;
using BspGraph.Partitioning;
using BspGraph.Threading;

namespace BspGraph.Storage;

/// <summary>
/// The 32-bit numbers under which a rank knows vertices: first its own in id order, then the mirrors of its remote neighbours by
/// owner and id. All per-vertex arrays are indexed by slot.
/// </summary>
internal sealed class Slots : IDisposable
{
    private readonly IdSet _known;
    private readonly long _firstId;
    private readonly NativeArray<long>? _ids;
    private readonly NativeArray<int>? _slotAtPosition;
    private readonly NativeArray<int>? _mirrorOwners;
    private readonly int[] _firstMirror;

    /// <summary>Numbers the ids of <paramref name="known"/>, and takes it over. All ranks call this together.</summary>
    public Slots(IdSet known, Placement placement, Peers peers)
    {
        (_known, _firstId, Rank, Count) = (known, known.Least, peers.Rank, known.Count);
        _firstMirror = new int[peers.Size + 1];
        if (peers.Size == 1)
        {
            OwnCount = _firstMirror[0] = _firstMirror[1] = Count;
            _ids = known.IsContiguous ? null : known.ToArray();
            return;
        }

        using NativeArray<long> sorted = known.ToArray();
        _slotAtPosition = placement.Locate(sorted.Span, peers);
        int[] next = new int[peers.Size];
        foreach (int owner in _slotAtPosition.Span)
        {
            next[owner]++;
        }

        OwnCount = _firstMirror[0] = next[Rank];
        for (int rank = 0; rank < peers.Size; rank++)
        {
            _firstMirror[rank + 1] = _firstMirror[rank] + (rank == Rank ? 0 : next[rank]);
            next[rank] = rank == Rank ? 0 : _firstMirror[rank];
        }

        _ids = new NativeArray<long>(Count);
        _mirrorOwners = new NativeArray<int>(Count - OwnCount);
        for (int position = 0; position < Count; position++)
        {
            int owner = _slotAtPosition[position];
            int slot = _slotAtPosition[position] = next[owner]++;
            _ids[slot] = sorted[position];
            if (owner != Rank)
            {
                _mirrorOwners[slot - OwnCount] = owner;
            }
        }
    }

    public int Rank { get; }

    public int OwnCount { get; }

    public int Count { get; }

    public int MirrorCount => Count - OwnCount;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long IdOf(int slot) => _ids == null ? _firstId + slot : _ids[slot];

    /// <summary>The id's slot, or −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int SlotOf(long id)
    {
        int position = _known.PositionOf(id);
        return position < 0 ? -1 : SlotAt(position);
    }

    /// <summary>The slot of one of this rank's own vertices, or −1.</summary>
    public int OwnSlotOf(long id) => SlotOf(id) is var slot && slot < OwnCount ? slot : -1;

    /// <summary>The id's place among all ids known here, in id order, or −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int PositionOf(long id) => _known.PositionOf(id);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int SlotAt(int position) => _slotAtPosition == null ? position : _slotAtPosition[position];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int OwnerOf(int slot) => slot < OwnCount ? Rank : _mirrorOwners![slot - OwnCount];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void PrefetchIdAndOwner(int slot)
    {
        _ids?.Prefetch(slot);
        _mirrorOwners?.Prefetch(Math.Max(0, slot - OwnCount));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void PrefetchSlotOf(long id) => _slotAtPosition?.Prefetch(_known.PositionOf(id));

    /// <summary>The slots that mirror the vertices of <paramref name="owner"/>.</summary>
    public (int Start, int End) MirrorsOf(int owner) => (_firstMirror[owner], _firstMirror[owner + 1]);

    /// <summary>Rows are sorted while their targets are positions. This then turns the targets into slots.</summary>
    public void Renumber(Rows rows, ThreadTeam team)
    {
        if (MirrorCount == 0)
        {
            return;
        }

        team.ForRanges(rows.Count, (_, start, end) =>
        {
            for (long arc = rows.Offsets[start], last = rows.Offsets[end]; arc < last; arc++)
            {
                rows.Targets[arc] = _slotAtPosition![rows.Targets[arc]];
            }
        });
    }

    public NativeArray<long> OwnIds()
    {
        var ids = new NativeArray<long>(OwnCount);
        for (int slot = 0; slot < OwnCount; slot++)
        {
            ids[slot] = IdOf(slot);
        }

        return ids;
    }

    public void Dispose()
    {
        _known.Dispose();
        _ids?.Dispose();
        _slotAtPosition?.Dispose();
        _mirrorOwners?.Dispose();
    }
}
