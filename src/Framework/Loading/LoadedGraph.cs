using System.Globalization;
using System.Text;
using BspGraph.Exchange;
using BspGraph.Memory;
using BspGraph.Storage;
using BspGraph.Threading;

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
        using var named = new LaneLists<(long Id, long Row)>(peers.Team.Size);
        peers.Team.ForStretches(labels.Vertices.Count, (thread, _, start, end) =>
        {
            for (int row = (int)start; row < end; row++)
            {
                if ((Names != null || row % peers.Size == peers.Rank)
                    && VertexNames.TryFindHere(Names, labels.Vertices[row], out long id))
                {
                    named[thread].Add((id, row));
                }
            }
        });
        using NativeArray<(long Id, long Row)> leaving = peers.Team.Join(named);
        using NativeArray<(long Id, long Row)> mine = partition.Placement.RouteToOwners(leaving, entry => entry.Id, peers);

        // In the order of the list, so that a vertex named twice ends the same on any number of workers.
        using NativeArray<long> rows = peers.Team.Fill(mine.Length, index => mine[index].Row);
        using NativeArray<int> order = RadixSort.Order(rows, peers.Team);
        long found = 0;
        foreach (int index in order.Span)
        {
            if (partition.Slots.OwnSlotOf(mine[index].Id) is var slot and >= 0)
            {
                accept(slot, labels.Labels[(int)mine[index].Row]);
                found++;
            }
        }

        return labels.Vertices.Count - peers.Sum(found);
    }

    /// <summary>The id of the vertex that the user calls <paramref name="name"/>. All ranks call this together.</summary>
    public long Find(string name, Partition partition, Peers peers)
    {
        long id = long.MaxValue;
        long missing = Distribute(new VertexLabels([name], [0]), partition, peers, (slot, _) => id = partition.Slots.IdOf(slot));
        return missing == 0 ? peers.Min(id) : throw new InputException($"The graph has no vertex '{name}'.");
    }

    /// <summary>What the user calls the vertex with that id. All ranks call this together.</summary>
    public string NameOf(long id, Peers peers)
    {
        using var ids = new NativeArray<long>([id]);
        using ListTable<byte>? texts = Names?.Fetch(ids, peers);
        return texts == null ? id.ToString(CultureInfo.InvariantCulture) : Encoding.UTF8.GetString(texts[0]);
    }

    public void Dispose()
    {
        if (Interlocked.Decrement(ref _holders) == 0)
        {
            Partition.Dispose();
            (Partition.Placement as IDisposable)?.Dispose();
            Names?.Dispose();
        }
    }
}
