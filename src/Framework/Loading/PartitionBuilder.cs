using BspGraph.Exchange;
using BspGraph.Storage;
using BspGraph.Threading;

namespace BspGraph.Loading;

/// <summary>What kind of graph a list of edges makes.</summary>
internal readonly record struct GraphShape(bool Directed, bool Weighted, RepeatRule Repeats = RepeatRule.Sum);

/// <summary>Turns edges, wherever they were read, into partitions. All ranks call these together.</summary>
internal static class PartitionBuilder
{
    /// <summary>Uses up <paramref name="edges"/>.</summary>
    public static Partition Build(EdgeList edges, GraphShape shape, Placement placement, Peers peers)
    {
        ThreadTeam team = peers.Team;
        using EdgeList mine = peers.Size == 1 ? edges : EdgeShuffle.Run(edges, placement, peers);
        IdSet known = mine.CollectIds(team);
        mine.Vertices.Release();
        team.ForEach(mine.Blocks.Count, (_, index) => mine.Blocks[index].ToPositions(known));
        var slots = new Slots(known, placement, peers);
        Rows outgoing = EdgeRows.Build(mine, slots, shape.Directed ? RowEnds.Source : RowEnds.Both, shape, team);
        Rows? incoming = shape.Directed ? EdgeRows.Build(mine, slots, RowEnds.Target, shape, team) : null;
        return new Partition(slots, outgoing, incoming, placement, peers);
    }

    /// <summary>A copy of the graph under another placement.</summary>
    public static Partition Move(Partition partition, Placement placement, Peers peers) => RowShuffle.Run(
        new PartitionRows(partition, peers.Team), new GraphShape(partition.Directed, partition.Weighted), placement, peers);
}
