using BspGraph.Exchange;
using BspGraph.Memory;
using BspGraph.Storage;

namespace BspGraph.Loading;

/// <summary>One rank's share of a user's graph. <paramref name="Names"/> is null if the ids are numbers.</summary>
internal sealed record LoadedGraph(Partition Partition, VertexNames? Names, GraphFacts Facts) : IDisposable
{
    private int _holders = 1;

    /// <summary>
    /// How often the input named each vertex in an edge, if that was asked for. <c>balanced</c> draws its ranges before repeats
    /// are dropped, so predicting it takes these counts.
    /// </summary>
    public int[]? Mentions { get; init; }

    /// <summary>Adds a holder. The graph is freed once every holder has disposed it.</summary>
    public LoadedGraph Retain()
    {
        Interlocked.Increment(ref _holders);
        return this;
    }

    /// <summary>
    /// Hands each label to the rank that owns its vertex under <paramref name="partition"/>, as (slot, label), and returns how
    /// many name no vertex. All ranks call this together, with the same labels.
    /// </summary>
    public long Distribute(VertexLabels labels, Partition partition, Peers peers, Action<int, long> accept)
    {
        using var ids = new NativeList<long>();
        using var values = new NativeList<long>();
        for (int row = 0; row < labels.Vertices.Count; row++)
        {
            if ((Names != null || row % peers.Size == peers.Rank)
                && VertexNames.TryFindHere(Names, labels.Vertices[row], out long id))
            {
                ids.Add(id);
                values.Add(row);
            }
        }

        using NativeArray<int> owners = partition.Placement.Locate(ids.Span, peers);
        for (int index = 0; index < ids.Count; index++)
        {
            peers.Out[owners[index]].Write(ids[index]);
            peers.Out[owners[index]].Write(values[index]);
        }

        peers.Exchange();
        List<(long Row, int Slot)> found = [];
        foreach (Batch batch in peers.In)
        {
            while (batch.HasMore)
            {
                (int slot, long row) = (partition.Slots.OwnSlotOf(batch.Read<long>()), batch.Read<long>());
                if (slot >= 0)
                {
                    found.Add((row, slot));
                }
            }
        }

        // In the order of the list, so that a vertex named twice ends the same on any number of workers.
        found.Sort();
        found.ForEach(entry => accept(entry.Slot, labels.Labels[(int)entry.Row]));
        return labels.Vertices.Count - peers.Sum(found.Count);
    }

    /// <summary>The id of the vertex that the user calls <paramref name="name"/>. All ranks call this together.</summary>
    public long Find(string name, Partition partition, Peers peers)
    {
        long id = long.MaxValue;
        long missing = Distribute(new VertexLabels([name], [0]), partition, peers, (slot, _) => id = partition.Slots.IdOf(slot));
        return missing == 0 ? peers.Min(id) : throw new InputException($"The graph has no vertex '{name}'.");
    }

    public void Dispose()
    {
        if (Interlocked.Decrement(ref _holders) == 0)
        {
            Partition.Dispose();
        }
    }
}
