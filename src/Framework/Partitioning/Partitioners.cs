using BspGraph.Exchange;
using BspGraph.Loading;
using BspGraph.Memory;
using BspGraph.Partitioning.Multilevel;
using BspGraph.Storage;
using BspGraph.Threading;

namespace BspGraph.Partitioning;

/// <summary>The partitioners by name.</summary>
internal static class Partitioners
{
    public static IReadOnlyList<string> Names { get; } = ["range", "balanced", "hash", "boundary", "hierarchy"];

    public static void Check(string name)
    {
        if (!Names.Contains(name))
        {
            throw new InputException($"There is no partitioner '{name}'. Choose one of: {string.Join(", ", Names)}.");
        }
    }

    /// <summary>Whether the partitioner needs the loaded graph, which then starts out as <c>balanced</c> places it.</summary>
    public static bool LooksAtGraph(string name) => name is "boundary" or "hierarchy";

    /// <summary>
    /// The part of each vertex, by index: the very partition that so many workers in these domains get. For <c>balanced</c>, an
    /// input that repeats edges must be loaded with <see cref="LoadOptions.CountsMentions"/>.
    /// </summary>
    public static int[] Assign(LoadedGraph graph, string name, int parts, IReadOnlyList<string> domains, Peers alone)
    {
        Check(name);
        Partition whole = graph.Partition;
        if (parts == 1 || whole.Slots.OwnCount == 0)
        {
            return new int[whole.Slots.OwnCount];
        }

        ThreadTeam team = alone.Team;
        if (LooksAtGraph(name))
        {
            return MultilevelPartitioner.Assign(
                whole, new DomainTree(name == "hierarchy" ? domains : [], parts), new Crew(alone));
        }

        using NativeArray<long> ids = whole.Slots.OwnIds(team);
        using NativeArray<int> loads = team.Fill(ids.Length, vertex => graph.Mentions?[vertex] ?? LoadOf(whole, (int)vertex));
        FormulaPlacement placement = FirstPlacement.Of(name, ids, loads, parts, alone);
        using NativeArray<int> owners = team.Fill(ids.Length, vertex => placement.OwnerOf(ids[vertex]));
        return owners.Span.ToArray();
    }

    /// <summary>What is balanced: a vertex's degree, with arcs in both directions and a loop twice.</summary>
    public static int LoadOf(Partition graph, int vertex) => graph.Out.DegreeOf(vertex) + (graph.Directed
        ? graph.In.DegreeOf(vertex)
        : graph.LoopCount > 0 && graph.Out.TargetsOf(vertex).Contains(vertex) ? 1 : 0);
}
