using BspGraph.Exchange;
using BspGraph.Loading;
using BspGraph.Memory;
using BspGraph.Results;
using BspGraph.Storage;

namespace BspGraph.Jobs;

/// <summary>Hands the listener this rank's share of the graph, or of the partition. All ranks call this together.</summary>
internal static class GraphExport
{
    public static void Run(JobSpec job, LoadedGraph graph, Peers peers, RankSetup setup)
    {
        Slots slots = graph.Partition.Slots;
        if (job.ExportGraph)
        {
            using var vertices = new ResultRows(graph.Names, peers);
            vertices.Finish(slots, early: 0);
            setup.Listener.GraphExported(new ExportedGraph(graph.Facts, vertices.Read(), ReadEdges(graph.Partition))
            {
                Whole = peers.Size == 1 ? Share : null,
            });
        }

        if (job.ExportPartition)
        {
            using var rows = new ResultRows(graph.Names, peers);
            var workers = new NativeArray<long>(slots.OwnCount);
            workers.Span.Fill(peers.Rank);
            rows.Add("worker", ColumnKind.Whole, workers);
            rows.Finish(slots, early: 0);
            setup.Listener.PartitionExported(rows.Read());
        }

        Graph Share()
        {
            setup.Memory.HandOver();
            return new Graph(graph.Retain());
        }
    }

    private static IEnumerable<Table> ReadEdges(Partition partition)
    {
        (List<long> sources, List<long> targets, List<double> weights) = ([], [], []);
        Table Take()
        {
            Column[] columns =
                [new("source", sources.ToArray()), new("target", targets.ToArray()), new("weight", weights.ToArray())];
            (sources, targets, weights) = ([], [], []);
            return new Table(partition.Weighted ? columns : columns[..2]);
        }

        Rows rows = partition.Out;
        for (int vertex = 0; vertex < rows.Count; vertex++)
        {
            for (long arc = rows.Offsets[vertex]; arc < rows.Offsets[vertex + 1]; arc++)
            {
                (long source, long target) = (partition.Slots.IdOf(vertex), partition.Slots.IdOf(rows.Targets[arc]));
                if (partition.Directed || source <= target)
                {
                    sources.Add(source);
                    targets.Add(target);
                    weights.Add(rows.Weights?[arc] ?? 1);
                }

                if (sources.Count == Tables.RowsPerTable)
                {
                    yield return Take();
                }
            }
        }

        yield return Take();
    }
}
