using System.Runtime.CompilerServices;

namespace BspGraph.Programs;

/// <summary>Volumes count weight in whole units, so that they add up exactly. A unit is a power of two.</summary>
internal readonly struct VolumeScale
{
    // The units in a tiny weight are more than a double holds, so such weights are first raised by a power of two.
    private const int Lift = 600;

    private readonly double _raise;
    private readonly double _lower;
    private readonly double _unitsPerRaised;

    public VolumeScale(double totalDegree, bool weighted)
    {
        TotalDegree = double.IsFinite(totalDegree) ? totalDegree
            : throw new InputException("The weights add up to more than 1e308.");
        int lift = totalDegree > 0 && Math.ILogB(totalDegree) < -Lift ? Lift : 0;
        (_raise, _lower) = (Math.ScaleB(1, lift), Math.ScaleB(1, -lift));
        _unitsPerRaised = weighted && totalDegree > 0 ? Math.ScaleB(1, 60 - Math.ILogB(totalDegree) - lift) : 1;
    }

    /// <summary>Twice the total edge weight.</summary>
    public double TotalDegree { get; }

    /// <summary>One unit's share of <paramref name="whole"/>.</summary>
    public double PerUnit(double whole) => TotalDegree > 0 ? whole / (Raise(TotalDegree) * _unitsPerRaised) : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long UnitsOf(double weight) => (long)(Raise(weight) * _unitsPerRaised);

    /// <summary>The weight in a range where one unit's share of it does not underflow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Raise(double weight) => weight * _raise;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Lower(double raised) => raised * _lower;
}
