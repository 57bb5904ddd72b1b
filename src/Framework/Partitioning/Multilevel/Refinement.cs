using BspGraph.Memory;

namespace BspGraph.Partitioning.Multilevel;

/// <summary>
/// Improves a level's parts by moving single vertices, within the bounds on load. Early sweeps also take small losses, which
/// leads out of local minima; the last ones take only gains. All ranks call <see cref="Run"/> together.
/// </summary>
internal sealed class Refinement(Level level, Assignment assignment, VolumeGains? volume, Goal goal, Crew crew)
{
    private const int Classes = 4;
    private const int GreedySweeps = 2;
    private const int RestingSweeps = 3;
    private const int MostBalancingRounds = 32;

    // On meshes and social graphs alike, three times the sweeps lowered the volume by under 1%.
    private readonly int _sweeps = volume == null ? 6 : 8;
    private readonly MoveFinder _finder = new(level, assignment, volume, goal.Tree);
    private readonly NativeArray<int> _parts = assignment.Parts;
    private readonly long[] _loads = assignment.Loads;

    public void Run(ulong seed)
    {
        Balance(seed, part => goal.Floor - _loads[part], fillsGaps: true);
        Balance(seed, part => _loads[part] - goal.Capacity, fillsGaps: false);
        using var rest = new NativeArray<byte>(level.Count);
        for (int sweep = 0; sweep < _sweeps; sweep++)
        {
            ulong sweepSeed = Hashing.Mix(seed, sweep);
            double heat = Math.Max(0, 1 - ((double)sweep / (_sweeps - GreedySweeps)));
            crew.Sweep(
                level,
                Classes,
                sweepSeed,
                (int vertex, ArcTally tally, out Move move) =>
                    Propose(vertex, tally, heat, ~sweepSeed, ref rest[vertex], out move),
                moves => Settle(moves, new(part => _loads[part] - goal.Floor), new(part => goal.Capacity - _loads[part])));
        }
    }

    /// <summary>
    /// A vertex takes a loss of up to <paramref name="heat"/> times its stake, the less often the greater the loss.
    /// </summary>
    private bool Propose(int vertex, ArcTally tally, double heat, ulong seed, ref byte rest, out Move move)
    {
        move = default;
        if (rest > 0)
        {
            rest--;
            return false;
        }

        if (volume?.IsInterior(vertex) == true)
        {
            return false;
        }

        (int target, double gain) = _finder.Find(vertex, goal.Capacity - level.Loads[vertex], spill: -1, tally);
        if (target < 0)
        {
            return false;
        }

        // The stake is half of the vertex's ties to its part, or two words of volume.
        double stake = goal.Tree.Cost(_parts[vertex], target) * (volume == null ? tally.WeightOf(_parts[vertex]) / 2.0 : 2);
        double chance = (Hashing.Mix(seed, level.Slots.IdOf(vertex)) >> 40) / (double)(1 << 24);

        // A vertex that is far from moving sits out some sweeps.
        rest = (byte)(gain < -1.25 * stake ? RestingSweeps : 0);
        move = new Move(vertex, target, (float)(gain / level.Loads[vertex]));
        return gain + (heat * stake * chance) > 0;
    }

    /// <summary>Carries out the moves that both their source and their target allow.</summary>
    private void Settle(Move[] moves, Allowance leaving, Allowance entering)
    {
        // The groups are the parts to enter, and then the parts to leave.
        int parts = _loads.Length;
        Allowance AllowanceOf(long group) => group < parts ? entering : leaving;
        var admission = new Admission(
            group => (int)(group % parts % crew.Peers.Size),
            group => AllowanceOf(group).Room((int)(group % parts)),
            group => AllowanceOf(group).MayOverflow);
        List<int> moved = assignment.Apply(
            admission.Filter(moves, level, crew.Peers, move => move.Target, move => parts + _parts[move.Vertex]));
        volume?.Update(moved);
    }

    /// <summary>Moves the vertices that lose least, until no part is at fault or nothing more can move.</summary>
    /// <param name="seed">Spreads the spilled vertices.</param>
    /// <param name="faultOf">The load that a part lacks, or has too much.</param>
    /// <param name="fillsGaps">Whether it lacks it.</param>
    private void Balance(ulong seed, Func<int, long> faultOf, bool fillsGaps)
    {
        IEnumerable<int> parts = Enumerable.Range(0, _loads.Length);
        var mending = new Allowance(faultOf, MayOverflow: true);
        Allowance leaving = fillsGaps ? new(part => _loads[part] - goal.Mean) : mending;
        Allowance entering = fillsGaps ? mending : new(part => goal.Capacity - _loads[part]);
        long before = long.MaxValue;
        for (int round = 0; round < MostBalancingRounds; round++)
        {
            long fault = parts.Sum(part => Math.Max(0, faultOf(part)));
            if (fault == 0 || fault >= before)
            {
                return;
            }

            (before, ulong roundSeed) = (fault, Hashing.Mix(~seed, round));
            int[] open = [.. parts.Where(part => entering.Room(part) > 0)];
            int[][] spills = [.. parts.Select(part => leaving.Room(part) > 0 ? Order(open, part, roundSeed) : [])];
            long fullest = fillsGaps ? goal.Floor - 1 : goal.Capacity;
            crew.Sweep(
                level,
                classes: 1,
                roundSeed,
                (int vertex, ArcTally tally, out Move move) =>
                    ProposeToLeave(vertex, tally, spills[_parts[vertex]], fullest, out move),
                moves => Settle(moves, leaving, entering));
        }
    }

    /// <summary>
    /// Where a part spills vertices that have no tie to an open part: under the mean first, and there the nearest domain.
    /// </summary>
    private int[] Order(int[] open, int source, ulong seed) =>
    [
        .. open.OrderBy(part =>
            (_loads[part] >= goal.Mean, goal.Tree.Cost(source, part), Hashing.Mix(seed + (ulong)source, part))),
    ];

    private bool ProposeToLeave(int vertex, ArcTally tally, int[] spills, long fullest, out Move move)
    {
        long load = level.Loads[vertex];
        fullest = Math.Min(fullest, goal.Capacity - load);
        foreach (int spill in spills)
        {
            if (load > 0 && _loads[spill] <= fullest)
            {
                (int target, double gain) = _finder.Find(vertex, fullest, spill, tally);
                move = new Move(vertex, target, (float)(gain / load));
                return true;
            }
        }

        move = default;
        return false;
    }

    /// <summary>How much load may enter or leave each part in one step, and whether the last vertex may exceed that.</summary>
    private sealed record Allowance(Func<int, long> Room, bool MayOverflow = false);
}
