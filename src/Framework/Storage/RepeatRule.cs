namespace BspGraph;

/// <summary>The weight of a pair of vertices that a weighted graph lists more than once.</summary>
public enum RepeatRule
{
    /// <summary>The weights are added.</summary>
    Sum,

    /// <summary>The least weight counts.</summary>
    Min,

    /// <summary>The greatest weight counts.</summary>
    Max,
}
