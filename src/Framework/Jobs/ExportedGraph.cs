using System.Text;
using BspGraph.Loading;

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
    public Graph Open()
    {
        if (Whole != null)
        {
            return Whole();
        }

        List<byte[]> names = [];
        var source = new DelegateSource(Facts.Directed, Facts.Weighted, sink =>
        {
            foreach (Table table in Vertices)
            {
                Array.ForEach(table.SortKeys, sink.AddVertex);
                names.AddRange((table.Columns[0].Values as string[] ?? []).Select(Encoding.UTF8.GetBytes));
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

        var alone = Exchange.Peers.Alone();
        using var team = new Threading.ThreadTeam(Environment.ProcessorCount);
        LoadedGraph loaded = GraphLoader.Load(source, new LoadOptions(), "range", alone, team, CancellationToken.None);
        return new Graph(loaded with { Facts = Facts, Names = Facts.TextIds ? new VertexNames([.. names], alone) : null });
    }
}
