using BspGraph.Exchange;
using BspGraph.Memory;

namespace BspGraph.Storage;

/// <summary>
/// Any assignment of vertices to ranks. No rank holds all of it: an id's entry lives on the rank that its hash picks.
/// </summary>
internal sealed class DirectoryPlacement : Placement, IDisposable
{
    private readonly HashPlacement _keepers;
    private readonly Owners _entries;

    /// <summary>Records a new owner for each of this rank's own vertices. All ranks call this together.</summary>
    public DirectoryPlacement(Slots slots, int[] owners, Peers peers)
    {
        _keepers = new HashPlacement(peers.Size);
        using NativeArray<(long Id, int Owner)> entries = peers.Route(
            slots.OwnCount, slot => (Id: slots.IdOf((int)slot), owners[slot]), entry => _keepers.OwnerOf(entry.Id));
        var ids = IdSet.Of(entries.Length, index => entries[index].Id, peers.Team);
        var byPosition = new NativeArray<int>(ids.Count);
        peers.Team.ForStretches(entries.Length, (_, start, end) =>
        {
            for (long index = start; index < end; index++)
            {
                byPosition[ids.PositionOf(entries[index].Id)] = entries[index].Owner;
            }
        });
        _entries = new Owners(ids, byPosition);
    }

    public override Owners Locate(Func<IdSet> ids, Peers peers)
    {
        IdSet wanted = ids();
        using NativeArray<long> sorted = wanted.ToArray();
        return new Owners(
            wanted, _keepers.AskOwners(sorted, id => _entries.Of(id) is var owner and >= 0 ? owner : peers.Rank, peers));
    }

    public void Dispose() => _entries.Dispose();
}
