using System.Text;
using BspGraph.Exchange;
using BspGraph.Loading;
using BspGraph.Memory;
using BspGraph.Threading;

namespace BspGraph.Jobs;

/// <summary>A job's graph on its way to the client. Read the vertices before the edges.</summary>
/// <param name="Facts">The graph's counts.</param>
/// <param name="Vertices">The column <c>vertex</c>.</param>
/// <param name="Edges">
/// The columns <c>source</c>, <c>target</c> and, with weights, <c>weight</c>: each edge once, by id and never by name.
/// </param>
internal sealed record ExportedGraph(GraphFacts Facts, IEnumerable<Table> Vertices, IEnumerable<Table> Edges)
{
    /// <summary>
    /// Set where one rank in this process holds the whole graph. <see cref="Open"/> then shares it with the job.
    /// </summary>
    internal Func<Graph>? Whole { private get; init; }

    /// <summary>The whole graph, which the caller disposes.</summary>
    public Graph Open() => Whole?.Invoke() ?? MemoryOwner.Build(Rebuild);

    private Graph Rebuild()
    {
        (ListTable<byte>? names, int named) = (Facts.TextIds ? new((int)Facts.Vertices, threads: 1) : null, 0);
        var source = new DelegateSource(Facts.Directed, Facts.Weighted, sink =>
        {
            foreach (Table table in Vertices)
            {
                Array.ForEach(table.SortKeys, sink.AddVertex);
                Array.ForEach(
                    table.Columns[0].Values as string[] ?? [], name => names!.Set(0, named++, Encoding.UTF8.GetBytes(name)));
            }

            foreach (Table table in Edges)
            {
                (long[] sources, long[] targets) = (table.SortKeys, (long[])table.Columns[1].Values);
                double[]? weights = Facts.Weighted ? (double[])table.Columns[2].Values : null;
                for (int row = 0; row < table.RowCount; row++)
                {
                    sink.AddEdge(sources[row], targets[row], weights?[row] ?? 1);
                }
            }
        });

        using var team = new ThreadTeam(Environment.ProcessorCount);
        using var alone = Peers.Alone(team);
        LoadedGraph loaded = GraphLoader.Load(source, new LoadOptions(), "range", alone);
        return new Graph(loaded with { Facts = Facts, Names = names == null ? null : new VertexNames(names, alone) });
    }
}
