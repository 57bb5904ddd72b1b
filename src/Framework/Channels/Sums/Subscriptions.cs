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
    private readonly int _rowBytes;

    // A row of bits per label: its subscribers at the owner, and elsewhere the subscriptions that the owner was told of.
    private readonly NativeArray<byte> _rows;
    private readonly LaneLists<(int Slot, int Rank)> _toTell;

    /// <summary>At first, a vertex's id is a label on the ranks that mirror it.</summary>
    public Subscriptions(LabelSpace space, Stage stage)
    {
        (_space, _rank, _rowBytes, AreBetweenTwo) = (space, stage.Peers.Rank, (stage.Peers.Size + 7) / 8, stage.Peers.Size == 2);
        (_rows, _toTell) = (new((long)stage.Partition.Slots.Count * _rowBytes), new(stage.Lanes.Length));
        Fresh = new(stage.Lanes.Length);
        stage.Team.ForRanges(stage.Partition.Slots.OwnCount, (_, start, end) =>
        {
            for (int slot = start; slot < end; slot++)
            {
                foreach (MirrorLink link in stage.Partition.Mirrors!.LinksOf(slot))
                {
                    _rows[((long)slot * _rowBytes) + (link.Rank >> 3)] |= (byte)(1 << (link.Rank & 7));
                }
            }
        });
    }

    public bool AreBetweenTwo { get; }

    /// <summary>Subscriptions to labels owned here that still need their first totals.</summary>
    public ShardLists<(int Slot, int Rank)> Fresh { get; }

    public void MakeRoom(int labels) => _rows.EnsureLength((long)labels * _rowBytes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(int slot) => _rows.Prefetch((long)slot * _rowBytes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int thread, int slot, int rank)
    {
        ref byte bits = ref _rows[((long)slot * _rowBytes) + (rank >> 3)];
        if ((bits & (1 << (rank & 7))) == 0)
        {
            AddNew(thread, slot, rank, ref bits);
        }
    }

    /// <summary>At the owner, a bit for each other rank that uses the label.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<byte> Of(int slot) => _rows.Slice((long)slot * _rowBytes, _rowBytes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool HasAny(int slot)
    {
        int ranks = 0;
        foreach (byte bits in Of(slot))
        {
            ranks |= bits;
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
            Add(thread, _space.Intern(chunk.ReadPacked(), _rank), (int)chunk.ReadPacked());
        }
    }

    public void Dispose()
    {
        _rows.Dispose();
        _toTell.Dispose();
        Fresh.Dispose();
    }

    private void AddNew(int thread, int slot, int rank, ref byte bits)
    {
        byte before;
        do
        {
            before = bits;
        }
        while (Interlocked.CompareExchange(ref bits, (byte)(before | (1 << (rank & 7))), before) != before);

        int owner = _space.OwnerOf(slot);
        if ((before & (1 << (rank & 7))) != 0 || owner == rank)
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
