using System.Runtime.CompilerServices;

namespace BspGraph.Programs;

/// <summary>Volumes count weight in whole units, so that they add up exactly. A unit is a power of two.</summary>
internal readonly struct VolumeScale
{
    private readonly double _unitsPerWeight;

    public VolumeScale(double totalDegree, bool weighted)
    {
        TotalDegree = double.IsFinite(totalDegree) ? totalDegree
            : throw new InputException("The weights add up to more than 1e308.");
        _unitsPerWeight = weighted && totalDegree > 0 ? Math.ScaleB(1, Math.Min(1000, 60 - Math.ILogB(totalDegree))) : 1;
    }

    /// <summary>Twice the total edge weight.</summary>
    public double TotalDegree { get; }

    /// <summary>One unit's share of <paramref name="whole"/>.</summary>
    public double PerUnit(double whole) => TotalDegree > 0 ? whole / (TotalDegree * _unitsPerWeight) : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long UnitsOf(double weight) => (long)(weight * _unitsPerWeight);
}
