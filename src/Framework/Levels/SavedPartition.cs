using BspGraph.Engine;
using BspGraph.Exchange;
using BspGraph.Loading;
using BspGraph.Partitioning;
using BspGraph.Storage;

namespace BspGraph.Levels;

/// <summary>A partition in a checkpoint: its vertices and edges by id, from which the ranks build it again together.</summary>
internal static class SavedPartition
{
    public static void Write(Batch state, Partition partition)
    {
        state.Write(partition.Directed);
        state.Write(partition.Weighted);
        state.Write(partition.Placement == Placement.Gathered);
        using var edges = EdgeList.Of(partition);
        state.WriteSpan<long>(edges.Vertices.Span);
        state.Write(edges.CountEdges());
        foreach (EdgeBlock block in edges.Blocks)
        {
            for (int edge = 0; edge < block.Count; edge++)
            {
                state.WritePacked(block[2 * edge]);
                state.WritePacked(block[(2 * edge) + 1]);
                if (partition.Weighted)
                {
                    state.Write(block.WeightOf(edge));
                }
            }
        }
    }

    public static Partition Read(Batch state, RunContext context)
    {
        var shape = new GraphShape(state.Read<bool>(), state.Read<bool>());
        Placement placement = state.Read<bool>() ? Placement.Gathered : context.Graph.Partition.Placement;
        var edges = new EdgeList();
        edges.Vertices.AddRange(state.ReadSpan<long>());
        for (long left = state.Read<long>(); left > 0; left--)
        {
            edges.Add(state.ReadPacked(), state.ReadPacked(), shape.Weighted ? state.Read<double>() : 1);
        }

        return PartitionBuilder.Build(edges, shape, placement, context.Peers, context.Team);
    }
}
