using System.Runtime.CompilerServices;
using BspGraph.Memory;

namespace BspGraph.Storage;

/// <summary>The owners of the ids that a <see cref="Placement"/> has located, for any thread to look up.</summary>
internal sealed class Owners : IDisposable
{
    private readonly FormulaPlacement? _formula;

    // The usual formula, which is worth sparing the virtual call.
    private readonly RangePlacement? _ranges;
    private readonly IdSet? _ids;
    private readonly NativeArray<int>? _byPosition;

    public Owners(FormulaPlacement formula) => (_formula, _ranges) = (formula, formula as RangePlacement);

    /// <summary>Takes over a table.</summary>
    public Owners(IdSet ids, NativeArray<int> byPosition) => (_ids, _byPosition) = (ids, byPosition);

    /// <summary>−1 for an id that a table lacks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Of(long id) => _ranges?.OwnerOf(id) ?? LookUp(id);

    public void Of(ReadOnlySpan<uint> ids, Span<int> owners)
    {
        _ranges?.FindOwners(ids, owners);
        for (int index = 0; _ranges == null && index < ids.Length; index++)
        {
            owners[index] = LookUp(ids[index]);
        }
    }

    public void Dispose()
    {
        _ids?.Dispose();
        _byPosition?.Dispose();
    }

    private int LookUp(long id) =>
        _formula?.OwnerOf(id) ?? (_ids!.PositionOf(id) is var position and >= 0 ? _byPosition![position] : -1);
}
