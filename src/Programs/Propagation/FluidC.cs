using BspGraph.Programs.Generators;

namespace BspGraph.Programs;

/// <summary>The options of <see cref="FluidC"/>.</summary>
public sealed record FluidCOptions : PropagationOptions
{
    /// <summary>The number of fluids, and so of communities in a connected graph.</summary>
    [Option("The number of fluids, and so of communities in a connected graph.", Min = 0, Required = true)]
    public int K { get; init; }
}

/// <summary>
/// Fluid communities (Parés and others, 2017). Fluids start on k random vertices, and a fluid's density is 1 over its size. A
/// vertex joins the fluid with the largest summed density over itself and its neighbours, and stays on a tie. A fluid is named
/// after the vertex where it started; a vertex that none has reached holds its own label, of size 0.
/// </summary>
[Program("fluidc", "Exactly k communities, as fluids that expand and push against each other.",
    WeightUse.NonNegative, Undirected = true, FindsCommunities = true, Revision = 1)]
public sealed partial class FluidC(FluidCOptions options) : PropagationProgram(options)
{
    private readonly KeyedSum _size = new();
    private readonly KeyedSum _ticketSum = new();
    private bool _inOrder;

    /// <inheritdoc/>
    protected override void Coordinate(Master master)
    {
        if (master.VertexCount > 0 && (options.K < 1 || options.K > master.VertexCount))
        {
            throw new InputException($"--k must be from 1 to the number of vertices, {master.VertexCount}, not {options.K}.");
        }

        if (master.Weighted)
        {
            master.Note("fluidc counts neighbours, whatever their edges weigh. Only the modularity is weighted.");
        }

        _inOrder = master.IsGathered;
        PlaceFluids(master);
        master.WakeAll();
        Propagate(master);

        // After an early end the fluids still fill the graph, but no longer push each other.
        master.RunUntilHalted(Fill);
        MeasureModularity(master);
    }

    /// <inheritdoc/>
    protected override void Compute(Vertex vertex)
    {
        Label own = Community.Of(vertex);
        Label best = Densest(vertex, out bool hasRivals);
        if (best != own)
        {
            Unsettled.Add(vertex);
            if (_inOrder || _size[own] == 0 || LeavesSomeoneBehind(vertex, own))
            {
                Join(vertex, best);
            }
        }
        else if (!hasRivals)
        {
            // On a border it must stay awake, since densities change without any neighbour moving.
            vertex.VoteToHalt();
        }
    }

    private protected override Label BestLabel(Vertex vertex) => Densest(vertex, out _);

    /// <summary>30 fixed random bits, so that a fluid's sum of them cannot overflow.</summary>
    private static long TicketOf(Vertex vertex) => (long)(SplitMix.Mix((ulong)vertex.Id) >> 34);

    private Label Densest(Vertex vertex, out bool hasRivals)
    {
        Tally tally = Community.TallyUnweighted(vertex);
        (Label own, double fellows) = tally.Own;
        Label best = own;
        double bestDensity = _size[own] == 0 ? 0 : (fellows + 1) / _size[own];
        hasRivals = false;
        foreach ((Label fluid, double neighbors) in tally)
        {
            if (_size[fluid] is var size and > 0)
            {
                hasRivals = true;
                double density = neighbors / size;
                if (density > bestDensity
                    || (density == bestDensity && best != own && vertex.Random(fluid.Id) < vertex.Random(best.Id)))
                {
                    best = fluid;
                    bestDensity = density;
                }
            }
        }

        return best;
    }

    /// <summary>
    /// Whether the fluid surely outlives this superstep, in which all its members might leave at once. It does if a neighbour in
    /// it is not running. Failing that, only members on one side of its mean ticket may go, and the superstep picks the side.
    /// </summary>
    private bool LeavesSomeoneBehind(Vertex vertex, Label own)
    {
        long aboveMean = (TicketOf(vertex) * _size[own]) - _ticketSum[own];
        if (vertex.Superstep % 2 == 0 ? aboveMean > 0 : aboveMean < 0)
        {
            return true;
        }

        foreach (Edge edge in vertex.Edges)
        {
            if (Community[edge] == own && !vertex.RunsAlongside(edge.Neighbor))
            {
                return true;
            }
        }

        return false;
    }

    private void Fill(Vertex vertex)
    {
        Label own = Community.Of(vertex);
        if (_size[own] == 0 && BestLabel(vertex) is var best && best != own)
        {
            Join(vertex, best);
        }

        vertex.VoteToHalt();
    }

    private void Join(Vertex vertex, Label fluid)
    {
        Label own = Community.Of(vertex);
        if (_size[own] > 0)
        {
            _size.Add(vertex, own, -1);
            _ticketSum.Add(vertex, own, -TicketOf(vertex));
        }

        vertex.Value = fluid.Id;
        Community.Publish(vertex, fluid);
        _size.Add(vertex, fluid, 1);
        _ticketSum.Add(vertex, fluid, TicketOf(vertex));
    }
}
