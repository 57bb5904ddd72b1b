using System.Numerics;
using BspGraph.Memory;
using BspGraph.Threading;

namespace BspGraph.Partitioning.Bisecting;

/// <summary>
/// Splits a small graph as the domain tree splits the workers, so that the first and smallest cut falls on the dearest links.
/// Each bisection is multilevel, and the best of several tries.
/// </summary>
internal sealed class RecursiveBisection(Goal goal, int tries, ThreadTeam team, CancellationToken cancellation)
{
    private const int CoarsestCount = 48;
    private const int StartsPerTry = 4;
    private const int MostTries = 8;

    // The links that all tries together may start from; it bounds the time for a dense graph or many parts.
    private const long LinkBudget = 1 << 22;

    /// <summary>The worker of each vertex.</summary>
    public static int[] Run(SmallGraph graph, Goal goal, ThreadTeam team, CancellationToken cancellation)
    {
        long linksPerTry = 1 + (graph.Rows.Sum(row => (long)row.Length) * Depth(goal.Tree.Workers));
        int tries = (int)Math.Clamp(LinkBudget / linksPerTry, 2, MostTries);
        return new RecursiveBisection(goal, tries, team, cancellation).Split(graph, [.. Enumerable.Range(0, goal.Tree.Workers)]);
    }

    private static int Depth(int workers) => BitOperations.Log2(BitOperations.RoundUpToPowerOf2((uint)workers));

    private static Bisection Bisect(SmallGraph graph, long[] capacities, ulong seed)
    {
        if (graph.Count > CoarsestCount)
        {
            (int[] groupOf, int groups) = Cluster(graph, seed);
            if (groups < graph.Count - (graph.Count / 16))
            {
                int[] coarseSides = Bisect(graph.Merge(groupOf, groups), capacities, Hashing.Mix(seed, 0)).Sides;
                return new Bisection(graph, Array.ConvertAll(groupOf, group => coarseSides[group]), capacities);
            }
        }

        // With one vertex on one side the other is overloaded, so the first pass grows a region around that vertex.
        return Enumerable.Range(1, StartsPerTry).Select(start =>
        {
            int[] sides = new int[graph.Count];
            sides[Hashing.Mix(seed, start) % (ulong)graph.Count] = 1;
            return new Bisection(graph, sides, capacities);
        }).MinBy(bisection => bisection.Fault)!;
    }

    /// <summary>
    /// In random order, each vertex that is still alone joins the neighbour that it is tied to most, for their load.
    /// </summary>
    private static (int[] GroupOf, int Groups) Cluster(SmallGraph graph, ulong seed)
    {
        int[] order = [.. Enumerable.Range(0, graph.Count)];
        Array.Sort(Array.ConvertAll(order, vertex => Hashing.Mix(seed, vertex)), order);
        long bound = graph.TotalLoad * 4 / Math.Max(2 * CoarsestCount, graph.Count / 2);
        int[] groupOf = new int[graph.Count];
        Array.Fill(groupOf, -1);
        List<long> loads = [];
        foreach (int vertex in order.Where(vertex => groupOf[vertex] < 0))
        {
            (int partner, double strongest) = (vertex, 0);
            foreach (Link link in graph.Rows[vertex])
            {
                int group = groupOf[link.Target];
                long together = graph.Loads[vertex] + (group < 0 ? graph.Loads[link.Target] : loads[group]);
                if (together <= bound && link.Weight > strongest * together)
                {
                    (partner, strongest) = (link.Target, (double)link.Weight / together);
                }
            }

            if (groupOf[partner] < 0)
            {
                groupOf[partner] = loads.Count;
                loads.Add(graph.Loads[partner]);
            }

            groupOf[vertex] = groupOf[partner];
            loads[groupOf[vertex]] += partner == vertex ? 0 : graph.Loads[vertex];
        }

        return (groupOf, loads.Count);
    }

    private int[] Split(SmallGraph graph, int[] workers)
    {
        cancellation.ThrowIfCancellationRequested();
        int[] parts = new int[graph.Count];
        if (workers.Length == 1 || graph.Count <= 1)
        {
            Array.Fill(parts, workers[0]);
            return parts;
        }

        (int[] left, int[] right) = goal.Tree.Split(workers);
        long[] capacities = [CapacityOf(left.Length, right.Length, graph), CapacityOf(right.Length, left.Length, graph)];
        var tried = new Bisection[tries];
        ulong seed = (ulong)graph.TotalLoad;
        team.ForEach(tries, (_, attempt) => tried[attempt] = Bisect(graph, capacities, Hashing.Mix(seed, attempt)));
        int[] sides = tried.MinBy(bisection => bisection.Fault)!.Sides;
        for (int side = 0; side < 2; side++)
        {
            int count = 0;
            int[] placeOf = Array.ConvertAll(sides, own => own == side ? count++ : -1);
            int[] sideParts = Split(graph.Merge(placeOf, count), side == 0 ? left : right);
            for (int vertex = 0; vertex < graph.Count; vertex++)
            {
                parts[vertex] = placeOf[vertex] < 0 ? parts[vertex] : sideParts[placeOf[vertex]];
            }
        }

        return parts;
    }

    /// <summary>
    /// The most load for a side: neither may it rise too far above its share, nor may the other fall too far below.
    /// </summary>
    private long CapacityOf(int workers, int otherWorkers, SmallGraph graph)
    {
        // A bisection takes as much of the slack that is left as each later one will get.
        double mean = (double)graph.TotalLoad / (workers + otherWorkers);
        double above = (goal.Capacity - mean) * workers / (1 + Depth(workers));
        double below = (mean - goal.Floor) * otherWorkers / (1 + Depth(otherWorkers));
        return (long)Math.Ceiling((mean * workers) + Math.Max(0, Math.Min(above, below)));
    }
}
