using System.Numerics;
using System.Runtime.CompilerServices;
using BspGraph.Engine;
using BspGraph.Exchange;
using BspGraph.Memory;
using BspGraph.Storage;

namespace BspGraph.Channels;

/// <summary>
/// Which ranks hear of a label's totals from its owner. Whoever sends a label to a rank subscribes that rank, which saves a
/// round trip.
/// </summary>
internal sealed class Subscriptions : IDisposable
{
    private readonly LabelSpace _space;
    private readonly int _rank;

    // A row of bits per label: its subscribers at the owner, and elsewhere the subscriptions that the owner was told of. Its
    // length is the least power of two, since the rows are read at random and should stay in the cache.
    private readonly int _rowShift;
    private readonly NativeArray<ulong> _rows;
    private readonly LaneLists<(int Slot, int Rank)> _toTell;

    /// <summary>At first, a vertex's id is a label on the ranks that mirror it.</summary>
    public Subscriptions(LabelSpace space, Stage stage)
    {
        (_space, _rank, _rowShift) = (space, stage.Peers.Rank, BitOperations.Log2((uint)((2 * stage.Peers.Size) - 1)));
        (AreBetweenTwo, Words) = (stage.Peers.Size == 2, (stage.Peers.Size + 63) >> 6);
        (_rows, _toTell) = (Bits.ForCount(BitOf(stage.Partition.Slots.Count, 0)), new(stage.Lanes.Length));
        Fresh = new(stage.Lanes.Length);
        int own = stage.Partition.Slots.OwnCount;
        stage.Team.ForRanges((int)Bits.WordsFor(own), (_, start, end) =>
        {
            for (int slot = start << 6; slot < Math.Min(own, (long)end << 6); slot++)
            {
                foreach (MirrorLink link in stage.Partition.Mirrors!.LinksOf(slot))
                {
                    _rows.Set(BitOf(slot, link.Rank));
                }
            }
        });
    }

    /// <summary>The words that hold a bit for each rank.</summary>
    public int Words { get; }

    public bool AreBetweenTwo { get; }

    /// <summary>Subscriptions to labels owned here that still need their first totals.</summary>
    public ShardLists<(int Slot, int Rank)> Fresh { get; }

    public void MakeRoom(int labels) => _rows.EnsureLength(Bits.WordsFor(BitOf(labels, 0)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(int slot) => _rows.PrefetchBit(BitOf(slot, 0));

    /// <summary>Subscribes the ranks that the label is sent to.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int thread, int slot, int owner, ReadOnlySpan<MirrorLink> links)
    {
        foreach (MirrorLink link in links)
        {
            Add(thread, slot, owner, link.Rank);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int thread, int slot, int owner, int rank)
    {
        // One branch, which nearly always goes the same way.
        byte isOther = Unsafe.BitCast<bool, byte>(rank != owner);
        long bit = BitOf(slot & -isOther, rank);
        if ((isOther & ~(_rows[bit >> 6] >> (int)bit)) != 0)
        {
            AddNew(thread, slot, owner, rank);
        }
    }

    /// <summary>At the owner, a bit for each other rank that uses the label.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Of(int slot, int word)
    {
        long first = BitOf(slot, word << 6);
        return (_rows[first >> 6] >> (int)first) & (ulong.MaxValue >> -(1 << _rowShift));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool HasAny(int slot)
    {
        ulong ranks = Of(slot, 0);
        for (int word = 1; word < Words; word++)
        {
            ranks |= Of(slot, word);
        }

        return ranks != 0;
    }

    public void TellOwners(int thread, Outbox outbox, int topic)
    {
        foreach ((int slot, int rank) in _toTell[thread])
        {
            outbox.About(topic).To(_space.OwnerOf(slot)).WritePacked(_space.IdOf(slot), rank);
        }

        _toTell.Clear(thread);
    }

    public void Unpack(int thread, Chunk chunk)
    {
        while (chunk.HasMore)
        {
            Add(thread, _space.Intern(chunk.ReadPacked(), _rank), _rank, (int)chunk.ReadPacked());
        }
    }

    public void Dispose()
    {
        _rows.Dispose();
        _toTell.Dispose();
        Fresh.Dispose();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long BitOf(int slot, int rank) => ((long)slot << _rowShift) + rank;

    private void AddNew(int thread, int slot, int owner, int rank)
    {
        if (!_rows.Start.TrySetShared(BitOf(slot, rank)))
        {
            return;
        }

        if (owner == _rank)
        {
            Fresh.Add(thread, slot, (slot, rank));
        }
        else
        {
            _toTell[thread].Add((slot, rank));
        }
    }
}
