namespace BspGraph;

/// <summary>Which edge weights a program can use. Others are refused while the graph loads.</summary>
public enum WeightUse
{
    /// <summary>Any number.</summary>
    Any,

    /// <summary>Finite numbers that are not negative.</summary>
    NonNegative,

    /// <summary>None: weights are dropped, and every edge weighs 1.</summary>
    Ignored,
}
