using BspGraph.Engine;
using BspGraph.Exchange;
using BspGraph.Loading;
using BspGraph.Memory;
using BspGraph.Storage;
using BspGraph.Threading;

namespace BspGraph.Levels;

/// <summary>A partition in a checkpoint: its vertices and edges by id, from which the ranks build it again together.</summary>
internal static class SavedPartition
{
    public static void Write(Batch state, Partition partition, ThreadTeam team)
    {
        (Slots slots, Rows rows) = (partition.Slots, partition.Out);
        state.Write(partition.Directed);
        state.Write(partition.Weighted);
        state.Write(partition.Placement == Placement.Gathered);
        state.Write(slots.OwnCount);
        Records.WriteInOrder(state, slots.OwnCount, team, (_, vertex, part) => part.Write(slots.IdOf(vertex)));
        (long countAt, var edges) = (state.Length, new PaddedCounter[team.Size]);
        state.Write(0L);
        Records.WriteInOrder(state, slots.OwnCount, team, (thread, vertex, part) =>
        {
            for (long arc = rows.Offsets[vertex], id = slots.IdOf(vertex); arc < rows.Offsets[vertex + 1]; arc++)
            {
                if (slots.IdOf(rows.Targets[arc]) is var target && (partition.Directed || id <= target))
                {
                    edges[thread].Value++;
                    part.WritePacked(id, target);
                    if (rows.Weights != null)
                    {
                        part.Write(rows.Weights[arc]);
                    }
                }
            }
        });
        state.Overwrite(countAt, edges.Sum(count => count.Value));
    }

    /// <summary>A partition that was not gathered gets the <paramref name="usual"/> placement.</summary>
    public static Partition Read(BatchReader state, Placement usual, Peers peers)
    {
        var shape = new GraphShape(state.Read<bool>(), state.Read<bool>());
        Placement placement = state.Read<bool>() ? Placement.Gathered : usual;
        var edges = new EdgeList();
        edges.Vertices.AddRange(state.ReadSpan<long>());
        for (long left = state.Read<long>(); left > 0; left--)
        {
            edges.Add(state.ReadPacked(), state.ReadPacked(), shape.Weighted ? state.Read<double>() : 1);
        }

        return PartitionBuilder.Build(edges, shape, placement, peers);
    }
}
