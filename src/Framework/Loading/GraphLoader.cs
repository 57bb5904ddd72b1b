using BspGraph.Exchange;
using BspGraph.Partitioning;
using BspGraph.Storage;
using BspGraph.Threading;

namespace BspGraph.Loading;

/// <summary>Reads a source on all ranks at once, and leaves each with its partition.</summary>
internal static class GraphLoader
{
    public static LoadedGraph Load(
        GraphSource source, LoadOptions options, string partitioner, Peers peers, ThreadTeam team, CancellationToken cancellation)
    {
        var load = new GraphLoad(peers.Rank, peers.Size, options.Weights, team, cancellation) { Undirected = options.Undirected };
        peers.AgreeOnInput(() => source.Read(load));
        foreach ((long[] counts, Action<long[]> verify) in load.Expectations)
        {
            long[] sums = peers.SumEach(counts);
            peers.AgreeOnInput(() => verify(sums));
        }

        bool directed = peers.Any(load.Directed);
        bool weighted = peers.Any(load.Weighted) && options.Weights != WeightUse.Ignored;
        if (directed && options.Undirected)
        {
            load.Notes.Add("The directed graph was read as undirected.");
        }

        bool textIds = peers.Any(Array.Exists(load.Sinks, sink => sink.Names != null));
        VertexNames? names = load.SortedNames != null ? new VertexNames(load.SortedNames, peers)
            : textIds ? VertexNames.Number(load.Sinks, peers, team)
            : null;
        var edges = new EdgeList(cancellation);
        Array.ForEach(load.Sinks, sink => edges.Absorb(sink.Edges));
        long entries = peers.Sum(edges.CountEdges());

        var shape = new GraphShape(directed && !options.Undirected, weighted, options.Repeats);
        Placement placement = Partitioners.Place(partitioner, edges, peers, team);
        int[]? mentions = options.CountsMentions && load.Rows == null ? Partitioners.CountMentions(edges, team) : null;
        Partition partition = load.Rows is { } rows
            ? new Partition(new Slots(rows.Ids, placement, peers), rows.Out, rows.In, placement, peers, team)
            : PartitionBuilder.Build(edges, shape, placement, peers, team);
        return new LoadedGraph(partition, names, new GraphFacts
        {
            Vertices = partition.VertexCount,
            Edges = partition.EdgeCount,
            Directed = shape.Directed,
            Weighted = weighted,
            TextIds = names != null,
            Loops = partition.LoopCount,
            Repeats = load.Rows != null ? 0 : entries - partition.EdgeCount,
            Details = MergeDetails(load, peers),
            Notes = [.. peers.Concatenate(load.Notes).Distinct()],
        })
        {
            Mentions = mentions,
        };
    }

    private static Dictionary<string, string> MergeDetails(GraphLoad load, Peers peers)
    {
        List<string> keys = peers.Concatenate(load.Details.Keys);
        List<string> values = peers.Concatenate(load.Details.Values);
        Dictionary<string, string> details = [];
        for (int index = 0; index < keys.Count; index++)
        {
            details.TryAdd(keys[index], values[index]);
        }

        return details;
    }
}
