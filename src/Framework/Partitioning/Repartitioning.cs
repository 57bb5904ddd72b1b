using BspGraph.Exchange;
using BspGraph.Jobs;
using BspGraph.Loading;
using BspGraph.Storage;
using BspGraph.Threading;

namespace BspGraph.Partitioning;

/// <summary>Moves a loaded graph to a partition that no formula gives. All ranks call this together.</summary>
internal static class Repartitioning
{
    /// <summary>Uses up <paramref name="graph"/>, unless it returns it.</summary>
    public static LoadedGraph Apply(LoadedGraph graph, JobSpec job, IReadOnlyList<string> domains, Peers peers, ThreadTeam team)
    {
        _ = domains;
        if (job.Partition == null || peers.Size == 1)
        {
            return graph;
        }

        using (graph)
        {
            var placement = new DirectoryPlacement(graph.Partition.Slots, ReadGiven(graph, job.Partition, peers), peers);
            Partition moved = PartitionBuilder.Move(graph.Partition, placement, peers, team);
            return new LoadedGraph(moved, graph.Names, graph.Facts);
        }
    }

    private static int[] ReadGiven(LoadedGraph graph, VertexLabels given, Peers peers)
    {
        if (given.Labels.Any(part => part < 0 || part >= peers.Size))
        {
            throw new InputException($"The partition must number its parts from 0 to {peers.Size - 1}, one for each worker.");
        }

        int[] owners = new int[graph.Partition.Slots.OwnCount];
        Array.Fill(owners, -1);
        graph.Distribute(given, graph.Partition, peers, (slot, part) => owners[slot] = (int)part);
        long unplaced = peers.Sum(owners.Count(owner => owner < 0));
        return unplaced == 0 ? owners : throw new InputException($"The partition leaves {unplaced} vertices of the graph without a part.");
    }
}
