using BspGraph.Exchange;
using BspGraph.Loading;

namespace BspGraph.Partitioning;

/// <summary>Checks a user's partition against the graph. Labels without vertices go by id order, as METIS writes them.</summary>
internal static class GivenPartition
{
    /// <summary>The part of each own vertex. The graph must be placed in ranges. All ranks call this together.</summary>
    /// <exception cref="InputException">The partition does not fit the graph or the workers.</exception>
    public static int[] Resolve(LoadedGraph graph, VertexLabels given, int workers, Peers peers, List<string> notes)
    {
        CheckParts(given, workers);
        int[] parts = given.Vertices.Count == 0 ? ByOrder(graph, given, peers) : ByName(graph, given, peers, notes);
        if (peers.Concatenate<int>([.. parts.Distinct()]).Distinct().Count() is var used && used < workers)
        {
            notes.Add($"The partition gives vertices to only {used} of the {workers} workers.");
        }

        return parts;
    }

    /// <summary>What can be refused before the graph is read.</summary>
    public static void CheckParts(VertexLabels? given, int workers)
    {
        (long least, long most) = given?.Labels is { Count: > 0 } parts ? (parts.Min(), parts.Max()) : (0, 0);
        if (least < 0)
        {
            throw new InputException($"The partition has the part {least}. Number the parts from 0.");
        }

        if (most >= workers)
        {
            throw new InputException($"The partition has parts up to {most}, which takes {(ulong)most + 1} workers, "
                + $"and the job has {workers}. Pass --workers to match, or give another partition.");
        }
    }

    private static int[] ByOrder(LoadedGraph graph, VertexLabels given, Peers peers)
    {
        if (given.Labels.Count != graph.Facts.Vertices)
        {
            throw new InputException($"The partition lists {given.Labels.Count} parts, one for each vertex in id order, "
                + $"but the graph has {graph.Facts.Vertices} vertices. Give a partition of this graph.");
        }

        int count = graph.Partition.Slots.OwnCount;
        int before = peers.AllGather(count).Take(peers.Rank).Sum();
        return [.. Enumerable.Range(before, count).Select(index => (int)given.Labels[index])];
    }

    private static int[] ByName(LoadedGraph graph, VertexLabels given, Peers peers, List<string> notes)
    {
        const int None = -1;
        const int Several = -2;
        int[] parts = new int[graph.Partition.Slots.OwnCount];
        Array.Fill(parts, None);
        long strangers = graph.Distribute(
            given, graph.Partition, peers, (slot, part) =>
                parts[slot] = parts[slot] == None || parts[slot] == part ? (int)part : Several);
        foreach ((int mark, string fault) in new[] { (None, "no part"), (Several, "more than one part") })
        {
            if (peers.Sum(parts.AsSpan().Count(mark)) is > 0 and var count)
            {
                long first =
                    peers.Min(Array.IndexOf(parts, mark) is >= 0 and var slot ? graph.Partition.Slots.IdOf(slot) : long.MaxValue);
                string name = graph.NameOf(first, peers);
                throw new InputException($"The partition gives {fault} to {count} of the graph's vertices, such as '{name}'. "
                    + "List each vertex once.");
            }
        }

        if (strangers > 0)
        {
            notes.Add($"The graph lacks {strangers} of the vertices that the partition names.");
        }

        return parts;
    }
}
