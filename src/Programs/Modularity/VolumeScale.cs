using System.Runtime.CompilerServices;

namespace BspGraph.Programs;

/// <summary>Volumes count weight in whole units, so that they add up exactly. A unit is a power of two.</summary>
internal readonly struct VolumeScale
{
    // With tiny or huge weights a product with the units leaves a double's range, so they are first shifted by a power of two.
    private const int Lift = 600;

    private readonly double _shift;
    private readonly double _unshift;
    private readonly double _unitsPerShifted;

    public VolumeScale(double totalDegree, bool weighted)
    {
        TotalDegree = double.IsFinite(totalDegree) ? totalDegree
            : throw new InputException("The weights add up to more than 1e308.");
        int lift = totalDegree > 0 ? Math.ILogB(totalDegree) switch { < -Lift => Lift, > Lift => -Lift, _ => 0 } : 0;
        (_shift, _unshift) = (Math.ScaleB(1, lift), Math.ScaleB(1, -lift));
        _unitsPerShifted = weighted && totalDegree > 0 ? Math.ScaleB(1, 60 - Math.ILogB(totalDegree) - lift) : 1;
    }

    /// <summary>Twice the total edge weight.</summary>
    public double TotalDegree { get; }

    /// <summary>One unit's share of <paramref name="whole"/>.</summary>
    public double PerUnit(double whole) => TotalDegree > 0 ? whole / (Shift(TotalDegree) * _unitsPerShifted) : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long UnitsOf(double weight) => (long)(Shift(weight) * _unitsPerShifted);

    /// <summary>The weight in a range where products with units neither underflow nor overflow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Shift(double weight) => weight * _shift;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Unshift(double shifted) => shifted * _unshift;
}
