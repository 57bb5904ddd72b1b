namespace BspGraph.Programs;

/// <summary>The options that <see cref="Lpa"/> and <see cref="FluidC"/> share.</summary>
public abstract record PropagationOptions : SweepOptions
{
    private protected PropagationOptions()
    {
    }

    /// <summary>The most sweeps.</summary>
    [Option("The most sweeps.", Min = 1)]
    public int MaxSweeps { get; init; } = 100;
}

/// <summary>
/// What <see cref="Lpa"/> and <see cref="FluidC"/> share: sweeps in which vertices take their neighbours' labels, until none
/// wants to. A vertex's value is its community's label.
/// </summary>
public abstract class PropagationProgram : VertexProgram<long, NoMessage>
{
    private readonly PropagationOptions _options;
    private readonly KeyedSum _volume = new();
    private readonly ExactSum _sum = new();

    private protected PropagationProgram(PropagationOptions options) => _options = options;

    /// <inheritdoc/>
    protected sealed override GatherLimit GatherLimit => _options.Limit;

    private protected Labels Community { get; } = new();

    /// <summary>Counts the vertices that do not hold a best label when their turn comes.</summary>
    private protected Counter Unsettled { get; } = new();

    /// <inheritdoc/>
    protected sealed override void Output(Columns columns) => columns.AddCommunities("community", community => community);

    /// <summary>The label that the vertex wants. It is the vertex's own, unless another is better.</summary>
    private protected abstract Label BestLabel(Vertex vertex);

    /// <summary>
    /// Sweeps until at most the share <paramref name="tolerance"/> of the vertices is unsettled, or up to the cap.
    /// </summary>
    private protected void Propagate(Master master, double tolerance = 0)
    {
        master.Phase = "propagating";
        double tolerated = tolerance * master.VertexCount;
        int sweeps = 0;
        do
        {
            master.RunSweep();
            master.Report("sweeps", ++sweeps);
            master.Report("moves", Unsettled.Value);
        }
        while (Unsettled.Value > tolerated && sweeps < _options.MaxSweeps);

        if (Unsettled.Value > tolerated)
        {
            // The last sweep that the cap allowed may have been the last that was needed.
            master.RunSuperstep(vertex => Unsettled.Add(vertex, BestLabel(vertex) == Community.Of(vertex) ? 0 : 1));
            master.Converged = Unsettled.Value <= tolerated;
        }
    }

    /// <summary>Reports the modularity of the published communities.</summary>
    private protected void MeasureModularity(Master master)
    {
        master.Phase = "measuring";
        double total = 2.0 * master.EdgeCount;
        if (master.Weighted)
        {
            master.RunOnAll(vertex => _sum.Add(vertex, vertex.WeightedDegree));
            total = double.IsFinite(_sum.Value) ? _sum.Value : throw new InputException("The weights add up to more than 1e308.");
        }

        if (total == 0)
        {
            master.Report("modularity", 0);
            return;
        }

        // Volumes are shares of the total degree in fixed point, so that they add up exactly.
        const double Whole = 1L << 60;
        master.RunOnAll(vertex => _volume.Add(vertex, Community.Of(vertex), (long)(vertex.WeightedDegree / total * Whole)));
        master.RunOnAll(vertex => _sum.Add(
            vertex, (vertex.WeightedDegree * (1 - (_volume[Community.Of(vertex)] / Whole))) - Community.CutWeight(vertex)));
        master.Report("modularity", _sum.Value / total);
    }
}
