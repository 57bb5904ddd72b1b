namespace BspGraph.Programs;

/// <summary>The options of programs that sweep.</summary>
public abstract record SweepOptions
{
    private protected SweepOptions()
    {
    }

    /// <summary>
    /// A graph of at most this many vertices, and 32 times as many edges, runs in order on one worker; 0 for none.
    /// </summary>
    [Option("A graph of at most this many vertices, and 32 times as many edges, runs in order on one worker; 0 for none.", Min =
        0)]
    public int GatherLimit { get; init; } = 32_768;

    internal GatherLimit Limit => new(GatherLimit, 32L * GatherLimit);
}

/// <summary>The options that <see cref="Louvain"/> and Leiden share.</summary>
public abstract record ModularityOptions : SweepOptions
{
    private protected ModularityOptions()
    {
    }

    /// <summary>Above 1 favours smaller communities, and below 1 larger ones.</summary>
    [Option("Above 1 favours smaller communities, and below 1 larger ones.", Min = 0, Max = 1e12)]
    public double Resolution { get; init; } = 1;

    /// <summary>A level's sweeps end with the first that raises modularity by less than this.</summary>
    [Option("A level's sweeps end with the first that raises modularity by less than this.", Min = 0)]
    public double Tolerance { get; init; } = 1e-2;

    /// <summary>The most levels; 1 is local moves on the graph itself.</summary>
    [Option("The most levels; 1 is local moves on the graph itself.", Min = 1)]
    public int MaxLevels { get; init; } = 64;

    /// <summary>The most sweeps on each visit to a level.</summary>
    [Option("The most sweeps on each visit to a level.", Min = 1)]
    public int MaxSweeps { get; init; } = 100;

    /// <summary>Communities to start from. A vertex without one starts alone.</summary>
    [Option("A file of communities to start from. A vertex without one starts alone.")]
    public VertexLabels? Start { get; init; }
}
