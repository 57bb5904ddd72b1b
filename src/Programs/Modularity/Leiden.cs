namespace BspGraph.Programs;

/// <summary>The options of <see cref="Leiden"/>.</summary>
public sealed record LeidenOptions : ModularityOptions
{
    /// <summary>How often to run, each time from the last result. By default, until a run gains next to nothing.</summary>
    [Option("How often to run, each time from the last result. By default, until a run gains next to nothing.", Min = 1)]
    public int? Iterations { get; init; }
}

/// <summary>
/// Leiden (Traag, Waltman and van Eck, 2019): Louvain, but what is contracted are parts of the communities, grown from single
/// vertices along edges. The next level can then move a part on its own. The result is the vertices of the last level, each of
/// which grew along edges, so every community is connected.
/// </summary>
[Program("leiden", "Connected communities of high modularity; slower than louvain, and a little better.",
    WeightUse.NonNegative, Undirected = true, FindsCommunities = true, Revision = 2)]
public sealed class Leiden(LeidenOptions options) : ModularityProgram(options)
{
    private const int MostIterations = 100;

    // Two vertices in one class cannot join each other, so a small part may need a few draws of the classes.
    private const int MostRefiningSweeps = 8;

    private readonly Labels _part = new(wakes: false);
    private readonly KeyedSum _partVolume = new();
    private readonly Counter _joined = new();

    /// <inheritdoc/>
    protected override void Coordinate(Master master)
    {
        Prepare(master);
        double modularity = double.NegativeInfinity;
        for (int iteration = 0; iteration < (options.Iterations ?? MostIterations); iteration++)
        {
            double before = modularity;
            modularity = Iterate(master, fromValues: iteration > 0 || options.Start != null);
            if (modularity - before <= options.Tolerance / 100)
            {
                return;
            }
        }

        master.Converged = false;
    }

    private double Iterate(Master master, bool fromValues)
    {
        for (; ; fromValues = true)
        {
            master.Phase = "moving";
            FormCommunities(master, fromValues);

            // Past the cap nothing moves, but the parts still grow: they are the result, and would be shreds of the communities.
            if (master.Level < options.MaxLevels)
            {
                MoveVertices(master, fromValues);
            }
            else
            {
                master.Converged = false;
            }

            master.Phase = "refining";
            bool merges = Refine(master);
            if (!merges)
            {
                break;
            }

            master.Phase = "contracting";
            master.Contract(_part, merge: (community, _) => community);
        }

        // A last contraction, of single vertices, gives fresh channels here and again after the expansions.
        master.Contract(_part);
        FormCommunities(master, fromValues: false);
        double modularity = MeasureModularity(master);
        while (master.Level > 0)
        {
            master.Expand((_, community) => community);
        }

        return modularity;
    }

    /// <summary>Splits the communities into connected parts, and tells whether any part has more than one vertex.</summary>
    private bool Refine(Master master)
    {
        master.RunOnAll(vertex => _partVolume.Add(vertex, _part.Of(vertex), VolumeOf(vertex)));
        for (int sweep = 0; sweep < MostRefiningSweeps && !master.Halted; sweep++)
        {
            master.RunSweep(JoinPart, ClassesFor(master));
            if (_joined.Value > 0)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>A vertex that is still alone joins the best neighbouring part of its community.</summary>
    private void JoinPart(Vertex vertex)
    {
        Label alone = _part.Of(vertex);
        if (_partVolume[alone] != VolumeOf(vertex))
        {
            vertex.VoteToHalt();
            return;
        }

        Label best = alone;
        (double penalty, double bestScore, bool waits) = (PenaltyOf(vertex), 0, false);
        foreach ((Label part, double weight) in _part.Tally(vertex, within: Community))
        {
            double score = weight < bestScore ? 0 : weight - CostOf(penalty, _partVolume[part]);
            if (score > bestScore || (score == bestScore && best != alone && WinsTie(vertex, part, best)))
            {
                // A part is named after its first vertex, which may be leaving it at this very moment.
                if (vertex.RunsAlongside(part.Id))
                {
                    waits = true;
                    continue;
                }

                best = part;
                bestScore = score;
            }
        }

        if (best != alone)
        {
            // At least one unit, so that the first vertex notices even a joiner whose volume rounds to nothing.
            _part.Publish(vertex, best);
            _partVolume.Add(vertex, best, Math.Max(1, VolumeOf(vertex)));
            _joined.Add(vertex);
        }

        if (best != alone || !waits)
        {
            vertex.VoteToHalt();
        }
    }
}
