using BspGraph.Exchange;
using BspGraph.Formats;
using BspGraph.Formats.Writing;
using BspGraph.Partitioning;
using BspGraph.Threading;

namespace BspGraph.Cli.Planning;

/// <summary>The partitions that a plan compares: computed or given, and kept if one is to be saved.</summary>
internal sealed class PlannedPartitions(VertexLabels? given, string? savePath)
{
    /// <summary>Stands in for a partitioner's name.</summary>
    public const string Given = "given";

    private readonly Dictionary<string, int[]> _kept = [];

    public bool NeedsGraph => given is not null || savePath is not null;

    public IReadOnlyList<string> NamesFor(string? partitioner) =>
        given is not null ? [Given] : partitioner is null ? Partitioners.Names : [partitioner];

    public int[] Assign(Graph graph, string name, Premises premises, int threads)
    {
        List<string> notes = [];
        using var team = new ThreadTeam(threads);
        using var alone = Peers.Alone(team, Interrupt.Token);
        int[] owners = given is null
            ? Partitioners.Assign(graph.Loaded, name, premises.Workers, premises.Domains, alone)
            : GivenPartition.Resolve(graph.Loaded, given, premises.Workers, alone, notes);
        notes.ForEach(Terminal.Note);
        return savePath is null ? owners : _kept[name] = owners;
    }

    public void Save(Graph graph, string name)
    {
        if (savePath is not null)
        {
            var vertices = new Column("vertex", EdgeTables.IdsOf(graph, [.. Enumerable.Range(0, graph.VertexCount)]));
            var workers = new Column("worker", Array.ConvertAll(_kept[name], worker => (long)worker));
            ResultFile.Write(savePath, [new Table([vertices, workers])], graph: null, Interrupt.Token);
        }
    }
}
