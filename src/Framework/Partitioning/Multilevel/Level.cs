using System.Runtime.CompilerServices;
using BspGraph.Exchange;
using BspGraph.Memory;
using BspGraph.Storage;
using BspGraph.Threading;

namespace BspGraph.Partitioning.Multilevel;

/// <summary>
/// One rank's share of the graph, or of a coarser copy of it, as the partitioner sees it: undirected, with a load on each vertex
/// and on each arc a weight that estimates the volume that cutting it causes.
/// </summary>
internal sealed class Level(Partition graph, Rows rows, NativeArray<int> weights, NativeArray<long> loads, bool ownsGraph)
    : IDisposable
{
    /// <summary>The arc weight that stands for one word of volume.</summary>
    public const int WholeShare = 128;

    public Partition Graph => graph;

    public Slots Slots { get; } = graph.Slots;

    /// <summary>The number of this rank's own vertices.</summary>
    public int Count => Slots.OwnCount;

    public FormulaPlacement Placement { get; } = (FormulaPlacement)graph.Placement;

    /// <summary>Each own vertex's degree, or that of all the vertices that it stands for.</summary>
    public NativeArray<long> Loads => loads;

    /// <summary>The finest level. The graph must be placed by a formula. All ranks call this together.</summary>
    public static Level Of(Partition graph, Crew crew)
    {
        Slots slots = graph.Slots;
        var loads = new NativeArray<long>(slots.OwnCount);
        using var shares = new NativeArray<int>(slots.Count);
        Rows rows = graph.Directed ? JoinDirections(graph) : graph.Out;
        var level = new Level(graph, rows, new NativeArray<int>(rows.ArcCount), loads, ownsGraph: false);

        // A vertex costs a part one word however many of its edges lead there, so each edge bears a share of both its ends.
        for (int vertex = 0; vertex < slots.OwnCount; vertex++)
        {
            loads[vertex] = Partitioners.LoadOf(graph, vertex);
            shares[vertex] = 1 + (int)(WholeShare / Math.Max(1, loads[vertex]));
        }

        level.Share(shares, crew.Peers);
        crew.Team.ForRows(rows.Offsets, (_, start, end) =>
        {
            for (int vertex = start; vertex < end; vertex++)
            {
                Span<int> targets = level.TargetsOf(vertex);
                Span<int> weights = level.WeightsOf(vertex);
                for (int arc = 0; arc < targets.Length; arc++)
                {
                    weights[arc] = targets[arc] == vertex ? 0 : shares[vertex] + shares[targets[arc]];
                }
            }
        });
        return level;
    }

    /// <summary>Slots, in no fixed order. One may come twice, and a loop weighs 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<int> TargetsOf(int vertex) => rows.TargetsOf(vertex);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<int> WeightsOf(int vertex) => weights.Slice(rows.Offsets[vertex], rows.DegreeOf(vertex));

    /// <summary>Adds a vertex's arcs to the tally, by the group of the vertex at their other end.</summary>
    public void AddArcs(int vertex, NativeArray<int> groups, ArcTally tally)
    {
        Span<int> targets = TargetsOf(vertex);
        Span<int> arcWeights = WeightsOf(vertex);
        Cursor<int> groupOf = groups.Start;
        for (int arc = 0; arc < targets.Length; arc++)
        {
            tally.Add(groupOf[targets[arc]], arcWeights[arc]);
        }
    }

    /// <summary>Writes, for each rank that mirrors an own vertex, the mirror's slot there and then the value.</summary>
    public void TellMirrors<T>(int vertex, T value, Outbox outbox)
        where T : unmanaged
    {
        foreach (MirrorLink link in graph.Mirrors == null ? [] : graph.Mirrors.LinksOf(vertex))
        {
            Batch batch = outbox.To(link.Rank);
            batch.Write(link.Slot);
            batch.Write(value);
        }
    }

    /// <summary>Copies every own vertex's value to its mirrors. All ranks call this together.</summary>
    public void Share(NativeArray<int> values, Peers peers)
    {
        using Delivery delivery = peers.Shuffle(Count, (outbox, vertex) => TellMirrors((int)vertex, values[vertex], outbox));
        delivery.Unpack((_, chunk) =>
        {
            while (chunk.HasMore)
            {
                values[chunk.Read<int>()] = chunk.Read<int>();
            }
        });
    }

    public void Dispose()
    {
        weights.Dispose();
        loads.Dispose();
        if (ownsGraph)
        {
            graph.Dispose();
        }
        else if (graph.Directed)
        {
            rows.Dispose();
        }
    }

    private static Rows JoinDirections(Partition graph)
    {
        var offsets = new NativeArray<long>(graph.Out.Offsets.Length);
        var both = new Rows(offsets, new NativeArray<int>(graph.Out.ArcCount + graph.In.ArcCount), null);
        for (int vertex = 0; vertex < both.Count; vertex++)
        {
            offsets[vertex + 1] = graph.Out.Offsets[vertex + 1] + graph.In.Offsets[vertex + 1];
            graph.Out.TargetsOf(vertex).CopyTo(both.TargetsOf(vertex));
            graph.In.TargetsOf(vertex).CopyTo(both.TargetsOf(vertex)[graph.Out.DegreeOf(vertex)..]);
        }

        return both;
    }
}
