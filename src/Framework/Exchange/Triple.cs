namespace BspGraph.Exchange;

/// <summary>Two numbers and a small one that is not negative: the record of a barrier's busiest channels.</summary>
internal record struct Triple(long First, long Second, int Small)
{
    /// <summary>From this value on, the small number does not fit in the first byte and follows the others.</summary>
    public const int Follows = 3;
}
