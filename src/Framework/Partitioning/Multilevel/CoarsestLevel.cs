using BspGraph.Exchange;
using BspGraph.Memory;
using BspGraph.Partitioning.Bisecting;
using BspGraph.Storage;
using BspGraph.Threading;

namespace BspGraph.Partitioning.Multilevel;

/// <summary>
/// Gives the coarsest level its first parts, on rank 0. That level can be dense, so only its heaviest arcs travel.
/// </summary>
internal static class CoarsestLevel
{
    private const int MostArcs = 1 << 18;
    private const int FewestArcsPerVertex = 8;

    /// <summary>The parts of the level's vertices and mirrors. All ranks call this together.</summary>
    public static NativeArray<int> Split(Level level, Goal goal, Crew crew)
    {
        Peers peers = crew.Peers;
        int arcsPerVertex = (int)Math.Max(FewestArcsPerVertex, MostArcs / Math.Max(1, level.Graph.VertexCount));
        for (int vertex = 0; vertex < level.Count; vertex++)
        {
            Send(level, vertex, arcsPerVertex, peers.OutboxOf(0).To(0));
        }

        (long[] ids, SmallGraph graph) = Receive(peers);
        int[] gatheredParts = peers.Rank == 0 ? RecursiveBisection.Run(graph, goal, crew.Team, crew.Cancellation) : [];
        using NativeArray<long> wanted = crew.Team.Fill(level.Slots.Count, slot => level.Slots.IdOf((int)slot));
        return peers.Ask(wanted, _ => 0, id => gatheredParts[Array.BinarySearch(ids, id)]);
    }

    private static void Send(Level level, int vertex, int mostArcs, Batch batch)
    {
        Span<int> targets = level.TargetsOf(vertex);
        var arcs = new Arc[targets.Length];
        for (int arc = 0; arc < arcs.Length; arc++)
        {
            arcs[arc] = new Arc(level.Slots.IdOf(targets[arc]), level.WeightsOf(vertex)[arc]);
        }

        ulong seed = Hashing.Mix((ulong)level.Slots.IdOf(vertex));
        Array.Sort(arcs, (first, second) => first.Weight != second.Weight
            ? second.Weight.CompareTo(first.Weight)
            : Hashing.Mix(seed, first.Target).CompareTo(Hashing.Mix(seed, second.Target)));
        batch.Write(level.Slots.IdOf(vertex));
        batch.Write(level.Loads[vertex]);
        batch.WriteSpan<Arc>(arcs.AsSpan(0, Math.Min(arcs.Length, mostArcs)));
    }

    /// <summary>The ranks hold ranges, so the vertices arrive in id order.</summary>
    private static (long[] Ids, SmallGraph Graph) Receive(Peers peers)
    {
        (List<long> ids, List<long> loads, List<Arc[]> rows) = ([], [], []);
        using Delivery delivery = peers.Exchange("coarsest level");
        delivery.UnpackInOrder((_, chunk) =>
        {
            while (chunk.HasMore)
            {
                ids.Add(chunk.Read<long>());
                loads.Add(chunk.Read<long>());
                rows.Add(chunk.ReadSpan<Arc>().ToArray());
            }
        });

        // Either end may have dropped an edge, so each arc that came counts in both directions.
        using var known = IdSet.Of(ids.Count, index => ids[(int)index], peers.Team);
        List<Link>[] links = [.. ids.Select(_ => new List<Link>())];
        for (int vertex = 0; vertex < rows.Count; vertex++)
        {
            foreach (Arc arc in rows[vertex])
            {
                int target = known.PositionOf(arc.Target);
                links[vertex].Add(new Link(target, arc.Weight));
                links[target].Add(new Link(vertex, arc.Weight));
            }
        }

        var graph = new SmallGraph([.. loads], [.. links.Select(row => row.ToArray())]);
        return ([.. ids], graph.Merge([.. Enumerable.Range(0, graph.Count)], graph.Count));
    }

    private readonly record struct Arc(long Target, long Weight);
}
