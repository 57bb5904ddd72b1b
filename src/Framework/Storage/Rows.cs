using System.Runtime.CompilerServices;
using BspGraph.Memory;

namespace BspGraph.Storage;

/// <summary>
/// Compressed rows of arcs. A partition's rows are sorted by the id of the target, so a sum along a row is added in the same
/// order on any number of workers.
/// </summary>
internal sealed class Rows(NativeArray<long> offsets, NativeArray<int> targets, NativeArray<double>? weights) : IDisposable
{
    public const int Lookahead = 32;

    public NativeArray<long> Offsets { get; } = offsets;

    public NativeArray<int> Targets { get; } = targets;

    /// <summary>Null if every arc weighs 1.</summary>
    public NativeArray<double>? Weights { get; } = weights;

    public int Count => (int)Offsets.Length - 1;

    public long ArcCount
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Offsets[Count];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int DegreeOf(int row) => (int)(Offsets[row + 1] - Offsets[row]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<int> TargetsOf(int row) => Targets.Slice(Offsets[row], DegreeOf(row));

    /// <summary>
    /// As many targets as the row has, but from further on, running into the next rows. A loop that reads something by target
    /// prefetches it for these: the processor cannot see past the mispredicted end of a row by itself.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> TargetsAheadOf(int row) =>
        Targets.Slice(Offsets[row] + Math.Min(Lookahead, ArcCount - Offsets[row + 1]), DegreeOf(row));

    /// <summary>Empty if every arc weighs 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> WeightsOf(int row) => Weights == null ? default : Weights.Slice(Offsets[row], DegreeOf(row));

    public void Dispose()
    {
        Offsets.Dispose();
        Targets.Dispose();
        Weights?.Dispose();
    }
}
