using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using BspGraph.Exchange;
using BspGraph.Memory;
using BspGraph.Threading;

namespace BspGraph.Storage;

/// <summary>
/// The 32-bit numbers under which a rank knows vertices: first its own in id order, then the mirrors of its remote neighbours by
/// owner and id. All per-vertex arrays are indexed by slot.
/// </summary>
internal sealed class Slots : IDisposable
{
    private const int RegionShift = 11;

    private readonly IdSet _known;
    private readonly long _firstId;
    private readonly int[] _firstMirror;

    // Ids by slot. The smaller the table, the more of it stays in the cache; without gaps and mirrors there is none.
    private readonly NativeArray<uint>? _narrowIds;
    private readonly NativeArray<long>? _wideIds;

    // Null under ranges, where the own positions are one stretch that moves to the front.
    private readonly NativeArray<int>? _slotAtPosition;
    private readonly int _firstOwnPosition;

    // The slots are a run for each owner. For each region of slots, the run in which it starts.
    private readonly NativeArray<Run> _runs;
    private readonly NativeArray<int> _runAtRegion;

    /// <summary>Numbers the ids of <paramref name="known"/>, and takes it over. All ranks call this together.</summary>
    public Slots(IdSet known, Placement placement, Peers peers)
    {
        (_known, _firstId, Rank, Count) = (known, known.Least, peers.Rank, known.Count);
        (_firstMirror, _runs, _runAtRegion) = (new int[peers.Size + 1], new(peers.Size + 1), new((Count >> RegionShift) + 1));
        bool needsIds = peers.Size > 1 || !known.IsContiguous;
        using NativeArray<long> sorted = needsIds ? known.ToArray() : new(0);
        var ranges = placement as RangePlacement;
        using OwnerCounts? owners = peers.Size > 1 && ranges == null ? new OwnerCounts(sorted, placement, peers) : null;
        int CountOf(int rank) => peers.Size == 1 ? Count : owners?.CountOf(rank) ?? ranges!.CountOf(rank, sorted.Span);

        OwnCount = _firstMirror[0] = CountOf(Rank);
        _runs[0] = new Run(OwnCount, Rank);
        for (int rank = 0; rank < peers.Size; rank++)
        {
            _firstMirror[rank + 1] = _firstMirror[rank] + (rank == Rank ? 0 : CountOf(rank));
            _runs[rank + 1] = new Run(_firstMirror[rank + 1], rank);
        }

        for (int region = 0, run = 0; (long)region << RegionShift < Count; region++)
        {
            _runAtRegion[region] = run = RunOf(region << RegionShift, run);
        }

        _firstOwnPosition = _firstMirror[Rank] - OwnCount;
        _slotAtPosition = owners?.Number(rank => rank == Rank ? 0 : _firstMirror[rank]);
        bool isNarrow = sorted.Length > 0 && (ulong)(sorted[Count - 1] - _firstId) <= uint.MaxValue;
        (_narrowIds, _wideIds) = (needsIds && isNarrow ? new(Count) : null, needsIds && !isNarrow ? new(Count) : null);
        peers.Team.ForStretches(sorted.Length, (_, start, end) =>
        {
            for (int position = (int)start; position < end; position++)
            {
                _narrowIds?[SlotAt(position)] = (uint)(sorted[position] - _firstId);
                _wideIds?[SlotAt(position)] = sorted[position];
            }
        });
    }

    public int Rank { get; }

    /// <summary>The ids of all slots.</summary>
    public IdSet Known => _known;

    public int OwnCount { get; }

    public int Count { get; }

    public int MirrorCount => Count - OwnCount;

    /// <summary>The table that <see cref="IdOf"/> reads when the ids span 32 bits at most, for prefetching in bulk.</summary>
    public NativeArray<uint>? NarrowIds => _narrowIds;

    /// <summary>Whether the own vertices come first, and the mirrors follow in order.</summary>
    private bool PositionsAreSlots => _slotAtPosition == null && (_firstOwnPosition == 0 || OwnCount == 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long IdOf(int slot) =>
        _wideIds != null ? _wideIds[slot] : _firstId + (_narrowIds == null ? (uint)slot : _narrowIds[slot]);

    /// <summary>The id's slot, or −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int SlotOf(long id)
    {
        int position = _known.PositionOf(id);
        return position < 0 ? -1 : SlotAt(position);
    }

    /// <summary>Like <see cref="SlotOf"/> for each id.</summary>
    public Span<int> FindSlots(ReadOnlySpan<long> ids, Span<int> room)
    {
        Span<int> slots = room[..ids.Length];
        _known.FindPositions(ids, slots);
        ToSlots(PositionsAreSlots ? [] : slots);
        return slots;
    }

    /// <summary>The slot of one of this rank's own vertices, or −1.</summary>
    public int OwnSlotOf(long id) => SlotOf(id) is var slot && slot < OwnCount ? slot : -1;

    /// <summary>The id's place among all ids known here, in id order, or −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int PositionOf(long id) => _known.PositionOf(id);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int SlotAt(int position)
    {
        // No branch, which would go either way at random.
        int isBefore = (position - _firstOwnPosition) >> 31;
        int isOwn = ((position - _firstOwnPosition - OwnCount) >> 31) & ~isBefore;
        return _slotAtPosition == null
            ? position + (isBefore & OwnCount) - (isOwn & _firstOwnPosition)
            : _slotAtPosition[position];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int OwnerOf(int slot) => _runs[RunOf(slot, _runAtRegion[slot >> RegionShift])].Owner;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void PrefetchId(int slot)
    {
        _narrowIds?.Prefetch(slot);
        _wideIds?.Prefetch(slot);
    }

    /// <summary>The slots that mirror the vertices of <paramref name="owner"/>.</summary>
    public (int Start, int End) MirrorsOf(int owner) => (_firstMirror[owner], _firstMirror[owner + 1]);

    /// <summary>Rows are sorted while their targets are positions. This then turns the targets into slots.</summary>
    public void Renumber(Rows rows, ThreadTeam team)
    {
        if (PositionsAreSlots)
        {
            return;
        }

        team.ForStretches(rows.ArcCount, (_, start, end) =>
        {
            for (long first = start; first < end; first += 1 << 30)
            {
                ToSlots(rows.Targets.Slice(first, (int)Math.Min(end - first, 1 << 30)));
            }
        });
    }

    public NativeArray<long> OwnIds(ThreadTeam team) => team.Fill(OwnCount, slot => IdOf((int)slot));

    public void Dispose()
    {
        _known.Dispose();
        _narrowIds?.Dispose();
        _wideIds?.Dispose();
        _slotAtPosition?.Dispose();
        _runs.Dispose();
        _runAtRegion.Dispose();
    }

    /// <summary>Like <see cref="SlotAt"/> for each position, in place. −1 stays.</summary>
    private void ToSlots(Span<int> positions)
    {
        Span<Vector<int>> vectors = _slotAtPosition == null ? MemoryMarshal.Cast<int, Vector<int>>(positions) : [];
        (Vector<int> firstOwn, Vector<int> own) = (new(_firstOwnPosition), new(OwnCount));
        foreach (ref Vector<int> some in vectors)
        {
            Vector<int> isBefore = Vector.LessThan(some, firstOwn);
            Vector<int> isOwn = Vector.AndNot(Vector.LessThan(some, firstOwn + own), isBefore);
            some = (some + (isBefore & own) - (isOwn & firstOwn)) | (some >> 31);
        }

        foreach (ref int position in positions[(vectors.Length * Vector<int>.Count)..])
        {
            position = position < 0 ? -1 : SlotAt(position);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int RunOf(int slot, int from)
    {
        while (slot >= _runs[from].End)
        {
            from++;
        }

        return from;
    }

    private readonly record struct Run(int End, int Owner);
}
