using BspGraph.Exchange;
using BspGraph.Memory;

namespace BspGraph.Partitioning;

/// <summary>Says which rank owns an id. Every id has an owner, also one that names no vertex.</summary>
internal abstract class Placement
{
    /// <summary>Everything on rank 0.</summary>
    public static FormulaPlacement Gathered { get; } = new RangePlacement([]);

    /// <summary>The owner of each id. All ranks call this together.</summary>
    public abstract NativeArray<int> Locate(ReadOnlySpan<long> ids, Peers peers);
}

/// <summary>A placement that any rank can work out alone.</summary>
internal abstract class FormulaPlacement : Placement
{
    public abstract int OwnerOf(long id);

    public override NativeArray<int> Locate(ReadOnlySpan<long> ids, Peers peers)
    {
        var owners = new NativeArray<int>(ids.Length);
        for (int index = 0; index < ids.Length; index++)
        {
            owners[index] = OwnerOf(ids[index]);
        }

        return owners;
    }
}

internal sealed class HashPlacement(int ranks) : FormulaPlacement
{
    public override int OwnerOf(long id) => (int)(Hashing.Mix((ulong)id) % (ulong)ranks);
}
