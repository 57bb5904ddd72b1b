using BspGraph.Memory;

namespace BspGraph.Partitioning.Multilevel;

/// <summary>
/// Finds a vertex's best move: by the weighted cut on a coarse level, and by the boundary volume on the finest.
/// </summary>
/// <param name="level">The level being refined.</param>
/// <param name="assignment">Its parts, frozen while threads call this.</param>
/// <param name="volume">Null on a coarse level.</param>
/// <param name="tree">The cost of each link.</param>
internal sealed class MoveFinder(Level level, Assignment assignment, VolumeGains? volume, DomainTree tree)
{
    private const int MostCandidates = 3;

    // Many moves leave the volume as it is, and a little of the cut tells which of them lead towards a gain.
    private const double CutShare = 0.25 / Level.WholeShare;

    private readonly NativeArray<int> _parts = assignment.Parts;
    private readonly long[] _loads = assignment.Loads;

    /// <summary>
    /// The best of the vertex's strongest ties to parts whose load is at most <paramref name="fullest"/>, and of
    /// <paramref name="spill"/> unless that is −1. The target is −1 if there is no such part. Leaves the vertex's arcs in the
    /// tally.
    /// </summary>
    public (int Target, double Gain) Find(int vertex, long fullest, int spill, ArcTally tally)
    {
        tally.Reset(Math.Min(level.TargetsOf(vertex).Length, _loads.Length));
        level.AddArcs(vertex, _parts, tally);
        int source = _parts[vertex];
        (int best, double gain) = (spill, spill < 0 ? double.NegativeInfinity : GainOf(vertex, spill, tally));
        long ceiling = long.MaxValue;
        for (int tried = 0; tried < MostCandidates; tried++)
        {
            (int next, long strongest) = (-1, -1);
            foreach (ArcTally.Entry entry in tally.Entries)
            {
                // The part's number breaks ties, so the order of the entries does not matter.
                long strength = (entry.Weight * _loads.Length) + entry.Key;
                if (strength < ceiling && strength > strongest && entry.Key != source && _loads[entry.Key] <= fullest)
                {
                    (next, strongest) = (entry.Key, strength);
                }
            }

            if (next < 0)
            {
                break;
            }

            ceiling = strongest;
            if (GainOf(vertex, next, tally) is var offer && offer > gain)
            {
                (best, gain) = (next, offer);
            }
        }

        return (best, gain);
    }

    private double GainOf(int vertex, int target, ArcTally tally)
    {
        ReadOnlySpan<int> costNow = tree.CostsFrom(_parts[vertex]);
        ReadOnlySpan<int> costThen = tree.CostsFrom(target);
        long cut = 0;
        foreach (ArcTally.Entry entry in tally.Entries)
        {
            cut += entry.Weight * (costNow[entry.Key] - costThen[entry.Key]);
        }

        return volume == null ? cut : volume.Of(vertex, target, tally) + (CutShare * cut);
    }
}
