namespace BspGraph.Partitioning;

/// <summary>What a partition must achieve: a part for each worker of the tree, each with a load within 5% of the mean.</summary>
internal sealed record Goal(DomainTree Tree, long TotalLoad)
{
    private const int SlackPercent = 5;

    public long Mean { get; } = TotalLoad / Tree.Workers;

    /// <summary>The most load for a part. Where 5% is less than one, the mean rounded up.</summary>
    public long Capacity { get; } = Math.Max(
        (TotalLoad + Tree.Workers - 1) / Tree.Workers, TotalLoad * (100 + SlackPercent) / (100L * Tree.Workers));

    /// <summary>The least load for a part.</summary>
    public long Floor { get; } = Math.Min(
        TotalLoad / Tree.Workers, (TotalLoad * (100 - SlackPercent) / (100L * Tree.Workers)) + 1);
}
