using BspGraph.Exchange;
using BspGraph.Memory;

namespace BspGraph.Storage;

/// <summary>Says which rank owns an id. Every id has an owner, also one that names no vertex.</summary>
internal abstract class Placement
{
    /// <summary>Everything on rank 0.</summary>
    public static FormulaPlacement Gathered { get; } = new RangePlacement([]);

    /// <summary>
    /// Makes ready to name the owners of some ids. Only a placement that must ask other ranks calls <paramref name="ids"/>, and
    /// takes over the set. All ranks call this together.
    /// </summary>
    public abstract Owners Locate(Func<IdSet> ids, Peers peers);

    public Owners Locate(NativeArray<long> ids, Peers peers) => Locate(() => IdSet.Of(ids, peers.Team), peers);

    /// <summary>Asks each id's owner about it, and returns the answers in order. All ranks call this together.</summary>
    public NativeArray<T> AskOwners<T>(NativeArray<long> ids, Func<long, T> answer, Peers peers)
        where T : unmanaged
    {
        using Owners owners = Locate(ids, peers);
        return peers.Ask(ids, owners.Of, answer);
    }

    /// <summary>Brings each item to the owner of its id, in no fixed order. All ranks call this together.</summary>
    public NativeArray<T> RouteToOwners<T>(NativeArray<T> items, Func<T, long> idOf, Peers peers)
        where T : unmanaged
    {
        using Owners owners = Locate(() => IdSet.Of(items.Length, index => idOf(items[index]), peers.Team), peers);
        return peers.Route(items.Length, index => items[index], item => owners.Of(idOf(item)));
    }
}

/// <summary>A placement that any rank can work out alone.</summary>
internal abstract class FormulaPlacement : Placement
{
    public abstract int OwnerOf(long id);

    public sealed override Owners Locate(Func<IdSet> ids, Peers peers) => new(this);
}

internal sealed class HashPlacement(int ranks) : FormulaPlacement
{
    public override int OwnerOf(long id) => (int)(Hashing.Mix((ulong)id) % (ulong)ranks);
}
