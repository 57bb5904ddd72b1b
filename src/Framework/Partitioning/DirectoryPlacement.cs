using BspGraph.Exchange;
using BspGraph.Memory;
using BspGraph.Storage;

namespace BspGraph.Partitioning;

/// <summary>
/// Any assignment of vertices to ranks. No rank holds all of it: an id's entry lives on the rank that its hash picks.
/// </summary>
internal sealed class DirectoryPlacement : Placement
{
    private readonly HashPlacement _keepers;
    private readonly Dictionary<long, int> _entries = [];

    /// <summary>Records a new owner for each of this rank's own vertices. All ranks call this together.</summary>
    public DirectoryPlacement(Slots slots, ReadOnlySpan<int> owners, Peers peers)
    {
        _keepers = new HashPlacement(peers.Size);
        for (int slot = 0; slot < slots.OwnCount; slot++)
        {
            Batch batch = peers.Out[_keepers.OwnerOf(slots.IdOf(slot))];
            batch.Write(slots.IdOf(slot));
            batch.Write(owners[slot]);
        }

        peers.Exchange();
        foreach (Batch batch in peers.In)
        {
            while (batch.HasMore)
            {
                _entries[batch.Read<long>()] = batch.Read<int>();
            }
        }
    }

    public override NativeArray<int> Locate(ReadOnlySpan<long> ids, Peers peers)
    {
        using NativeArray<int> keepers = _keepers.Locate(ids, peers);
        return peers.Ask(ids, keepers.Span, id => _entries.GetValueOrDefault(id, peers.Rank));
    }
}
