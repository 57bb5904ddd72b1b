using BspGraph.Memory;
using BspGraph.Storage;

namespace BspGraph.Partitioning.Multilevel;

/// <summary>
/// Grows clusters of bounded load by label propagation (Meyerhenke, Sanders and Schulz, 2014). A hub draws in its neighbours
/// until its cluster is full.
/// </summary>
internal sealed class Clustering(Level level, Clusters clusters, long bound, ulong seed, Crew crew)
{
    private const int VerticesPerBatch = 4096;
    private const int Sweeps = 3;
    private const int Classes = 8;

    /// <summary>All ranks call this together.</summary>
    public void Run()
    {
        var admission = new Admission(level.Placement.OwnerOf, id => bound - clusters.LoadOf(clusters.LabelOf(id)));
        clusters.FetchLoads();
        for (int sweep = 0; sweep < Sweeps; sweep++)
        {
            crew.Sweep(level, Classes, Hashing.Mix(seed, sweep), Propose, moves =>
            {
                clusters.Apply(admission.Filter(moves, level, crew.Peers, move => clusters.IdOf(move.Target)));
                clusters.FetchLoads();
            });
        }

        PackLoners();
    }

    private bool Propose(int vertex, ArcTally tally, out Move move)
    {
        move = Choose(vertex, tally, room: bound - level.Loads[vertex]);
        return move.Target != clusters.Labels[vertex];
    }

    /// <summary>
    /// The cluster that pulls the vertex hardest, of its own and those with a load of at most <paramref name="room"/>.
    /// </summary>
    private Move Choose(int vertex, ArcTally tally, long room)
    {
        int own = clusters.Labels[vertex];
        long load = level.Loads[vertex];
        tally.Reset(level.TargetsOf(vertex).Length);
        level.AddArcs(vertex, clusters.Labels, tally);
        (int best, double strongest) = (own, 0);
        foreach (ArcTally.Entry entry in tally.Entries)
        {
            long others = clusters.LoadOf(entry.Key) - (entry.Key == own ? load : 0);

            // A mild handicap for heavy clusters keeps the coarse vertices alike in load. Roots round the same on all machines.
            double pull = entry.Weight / Math.Sqrt(Math.Sqrt(others + load));
            if (pull >= strongest && entry.Weight > 0 && (others <= room || entry.Key == own)
                && (pull > strongest || entry.Key == own || (best != own && Luck(entry.Key) > Luck(best))))
            {
                (best, strongest) = (entry.Key, pull);
            }
        }

        return new Move(vertex, best, (float)(strongest / load));
    }

    private ulong Luck(int label) => Hashing.Mix(seed, clusters.IdOf(label));

    /// <summary>
    /// The leaves of a full hub find no cluster, nor does a vertex without neighbours, and a graph of those would never shrink.
    /// So loners that wanted the same cluster are packed together, as are those that wanted none, in batches picked by a hash.
    /// </summary>
    private void PackLoners()
    {
        ulong batches = 1 + ((ulong)level.Graph.VertexCount / VerticesPerBatch);
        (List<int> loners, List<Claim> claims) = ([], []);
        for (int vertex = 0; vertex < level.Count; vertex++)
        {
            long load = level.Loads[vertex];
            if (clusters.Labels[vertex] == vertex && clusters.LoadOf(vertex) == load && 2 * load <= bound)
            {
                long id = level.Slots.IdOf(vertex);
                int wanted = Choose(vertex, crew.TallyOf(0), room: long.MaxValue).Target;
                loners.Add(vertex);
                claims.Add(wanted == vertex
                    ? new Claim((long)(Hashing.Mix(seed, id) % batches), id, load, Merit: 0)
                    : new Claim(clusters.IdOf(wanted), id, load, Merit: 1));
            }
        }

        long[] leaders = Admission.Consult([.. claims], new HashPlacement(crew.Peers.Size).OwnerOf, Pack, crew.Peers);
        clusters.Apply([.. loners.Select((vertex, index) => new Move(vertex, clusters.LabelOf(leaders[index]), 0))]);
    }

    private long[] Pack(Claim[] claims)
    {
        int[] order = [.. Enumerable.Range(0, claims.Length)];
        Array.Sort(claims, order);
        long[] leaders = new long[claims.Length];
        (Claim leader, long room) = (default, -1);
        for (int index = 0; index < claims.Length; index++)
        {
            Claim claim = claims[index];
            if (claim.Group != leader.Group || claim.Merit != leader.Merit || claim.Load > room)
            {
                (leader, room) = (claim, bound);
            }

            room -= claim.Load;
            leaders[order[index]] = leader.VertexId;
        }

        return leaders;
    }
}
