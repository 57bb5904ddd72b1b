using System.Runtime.CompilerServices;
using BspGraph.Engine;
using BspGraph.Memory;
using BspGraph.Storage;

namespace BspGraph.Communities;

/// <summary>
/// Gives each label in use on this rank a slot, so that tallies and keyed sums are flat arrays. A label that is the id of a
/// vertex known here shares its slot; others get slots past the mirrors. A label's owner, by the placement of its id, keeps its
/// sums and tells the ranks that subscribe. Whoever sends a label to a rank subscribes that rank, which saves a round trip.
/// </summary>
internal sealed class LabelSpace : ProgramChannel
{
    private Slots _slots = null!;
    private IdMap _extraSlots = null!;
    private NativeList<(long Id, int Owner)> _extras = null!;

    // A row of bits per label: its subscribers at the owner, and elsewhere the subscriptions that the owner was told of.
    private NativeArray<byte> _subscribed = null!;
    private NativeList<(int Slot, int Rank)> _toTell = null!;
    private int _rowBytes;

    public List<KeyedSum> Sums { get; } = [];

    /// <summary>Subscriptions to labels owned here that still need their first totals.</summary>
    public NativeList<(int Slot, int Rank)> NewSubscriptions { get; private set; } = null!;

    public int Count => _slots.Count + (int)_extras.Count;

    /// <summary>Whether the labels are so few that prefetching them or their totals is wasted.</summary>
    public bool FitsCache => Count <= 32_768;

    public NativeArray<uint>? NarrowIds => _slots.NarrowIds;

    public bool HasSubscriptions => _rowBytes > 0;

    public bool IsSharedByTwo { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long IdOf(int slot) => slot < _slots.Count ? _slots.IdOf(slot) : _extras[slot - _slots.Count].Id;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int OwnerOf(int slot) => slot < _slots.Count ? _slots.OwnerOf(slot) : _extras[slot - _slots.Count].Owner;

    /// <summary>Fetches what it takes to send the label.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(int slot)
    {
        _slots.PrefetchId(slot);
        _subscribed.Prefetch((long)slot * _rowBytes);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void PrefetchFind(long id) => _slots.PrefetchPositionOf(id);

    /// <summary>The label's slot, or −1. Safe while vertices run.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(long id) => _slots.SlotOf(id) is var slot and >= 0 ? slot : _extraSlots.Find(id);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Intern(long id, int owner) => Find(id) is var slot and >= 0 ? slot : Add(id, owner);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Subscribe(int slot, int rank)
    {
        ref byte bits = ref _subscribed[((long)slot * _rowBytes) + (rank >> 3)];
        if ((bits & (1 << (rank & 7))) == 0)
        {
            bits |= (byte)(1 << (rank & 7));
            int owner = OwnerOf(slot);
            if (owner != rank)
            {
                (owner == _slots.Rank ? NewSubscriptions : _toTell).Add((slot, rank));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsSubscribed(int slot)
    {
        int ranks = 0;
        foreach (byte bits in SubscribersOf(slot))
        {
            ranks |= bits;
        }

        return ranks != 0;
    }

    /// <summary>At the owner, a bit for each other rank that uses the label.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<byte> SubscribersOf(int slot) => _subscribed.Slice((long)slot * _rowBytes, _rowBytes);

    internal override void Enter(Stage stage)
    {
        base.Enter(stage);
        (_slots, _extraSlots, _extras, NewSubscriptions) = (stage.Partition.Slots, new(), new(), new());
        IsSharedByTwo = stage.Peers.Size == 2;
        _rowBytes = Sums.Count > 0 && stage.Peers.Size > 1 ? (stage.Peers.Size + 7) / 8 : 0;
        (_subscribed, _toTell) = (new((long)_slots.Count * _rowBytes), new());
        for (int slot = 0; HasSubscriptions && slot < _slots.OwnCount; slot++)
        {
            foreach (MirrorLink link in stage.Partition.Mirrors!.LinksOf(slot))
            {
                _subscribed[((long)slot * _rowBytes) + (link.Rank >> 3)] |= (byte)(1 << (link.Rank & 7));
            }
        }
    }

    internal override void Leave()
    {
        base.Leave();
        _extraSlots.Dispose();
        _extras.Dispose();
        _subscribed.Dispose();
        _toTell.Dispose();
        NewSubscriptions.Dispose();
    }

    internal override void SendChanges(Wire wire)
    {
        wire.Open(Index, Section.ToOwners);
        foreach ((int slot, int rank) in _toTell.Span)
        {
            wire.To[OwnerOf(slot)].WritePacked(IdOf(slot));
            wire.To[OwnerOf(slot)].WritePacked(rank);
        }

        _toTell.Clear();
        wire.Close();
    }

    internal override void Receive(Arrival arrival)
    {
        while (arrival.HasMore)
        {
            Subscribe(Intern(arrival.Batch.ReadPacked(), _slots.Rank), (int)arrival.Batch.ReadPacked());
        }
    }

    // This channel comes after all others, so every keyed sum has served the new subscriptions by now.
    internal override void SendLast(Wire wire, bool endsRound)
    {
        if (IsSharedByTwo)
        {
            NewSubscriptions.Clear();
        }
    }

    internal override void SendTotals(Wire wire) => NewSubscriptions.Clear();

    private int Add(long id, int owner)
    {
        int slot = Count;
        _extras.Add((id, owner));
        _extraSlots.Set(id, slot);
        _subscribed.EnsureLength((slot + 1L) * _rowBytes);
        foreach (KeyedSum sum in Sums)
        {
            sum.MakeRoom(slot + 1);
        }

        return slot;
    }
}
