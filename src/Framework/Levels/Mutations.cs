using System.Runtime.InteropServices;
using BspGraph.Engine;
using BspGraph.Exchange;
using BspGraph.Loading;
using BspGraph.Memory;
using BspGraph.Messaging;
using BspGraph.Storage;

namespace BspGraph.Levels;

/// <summary>
/// Changes to the graph, made together after a superstep's barrier: first the removals, then the additions. The partition is
/// built anew, so a superstep with mutations costs a pass over the graph.
/// </summary>
internal sealed class Mutations<TValue> : ProgramChannel
    where TValue : unmanaged
{
    private LaneLists<long> _removedVertices = null!;
    private LaneLists<(long Source, long Target)> _removedEdges = null!;
    private LaneLists<(long Id, TValue Value)> _addedVertices = null!;
    private LaneLists<(long Source, long Target, double Weight)> _addedEdges = null!;

    internal override Signals Signals =>
        _removedVertices.IsEmpty && _removedEdges.IsEmpty && _addedVertices.IsEmpty
            && _addedEdges.IsEmpty ? 0 : Signals.Mutations;

    public void RemoveVertex(Lane lane, long id) => Queue(lane, _removedVertices, id);

    public void RemoveEdge(Lane lane, long source, long target) =>
        Queue(lane, _removedEdges, Stage.Partition.Directed || source <= target ? (source, target) : (target, source));

    public void AddVertex(Lane lane, long id, TValue value) => Queue(lane, _addedVertices, (id, value));

    public void AddEdge(Lane lane, long source, long target, double weight) => Queue(lane, _addedEdges, (source, target, weight));

    /// <summary>Builds the changed graph. All ranks call this together.</summary>
    /// <returns>The graph, its values, and for each own vertex whether it is the same one as before.</returns>
    public (Partition Partition, NativeArray<TValue> Values, bool[] Survived) Build(NativeArray<TValue> values)
    {
        (Partition old, Peers peers) = (Stage.Partition, Stage.Peers);
        using NativeArray<bool> removed = FindRemovedSlots();
        HashSet<(long, long)> cut = FindRemovedEdges();
        Dictionary<long, TValue> added = FindAddedVertices();

        var edges = EdgeList.Of(
            old,
            vertex => !removed[vertex],
            (source, target) => !removed[target] && !cut.Contains((old.Slots.IdOf(source), old.Slots.IdOf(target))));
        edges.Vertices.AddRange([.. added.Keys]);
        bool weighted = old.Weighted;
        foreach ((long source, long target, double weight) in _addedEdges.Drain())
        {
            edges.Add(source, target, weight);
            weighted |= weight != 1;
        }

        var shape = new GraphShape(old.Directed, peers.Any(weighted), RepeatRule.Min);
        Partition built = PartitionBuilder.Build(edges, shape, old.Placement, peers, Stage.Team);
        (var carried, bool[] survived) = (new NativeArray<TValue>(built.Slots.OwnCount), new bool[built.Slots.OwnCount]);
        for (int slot = 0; slot < survived.Length; slot++)
        {
            int before = old.Slots.OwnSlotOf(built.Slots.IdOf(slot));
            survived[slot] = before >= 0 && !removed[before];
            carried[slot] = survived[slot] ? values[before] : added.GetValueOrDefault(built.Slots.IdOf(slot));
        }

        return (built, carried, survived);
    }

    internal override void Enter(Stage stage)
    {
        base.Enter(stage);
        int threads = stage.Lanes.Length;
        (_removedVertices, _removedEdges, _addedVertices, _addedEdges) = (new(threads), new(threads), new(threads), new(threads));
    }

    internal override void Leave()
    {
        base.Leave();
        _removedVertices.Dispose();
        _removedEdges.Dispose();
        _addedVertices.Dispose();
        _addedEdges.Dispose();
    }

    private static void Queue<T>(Lane lane, LaneLists<T> lists, T mutation)
        where T : unmanaged
    {
        lane.CountMail(0);
        lists[lane.Thread].Add(mutation);
    }

    private static ReadOnlySpan<byte> BytesOf(in TValue value) => MemoryMarshal.AsBytes(new ReadOnlySpan<TValue>(in value));

    private NativeArray<bool> FindRemovedSlots()
    {
        Slots slots = Stage.Partition.Slots;
        HashSet<long> mine = [];
        Addressing.Route(Stage, _removedVertices.Drain(), (_, _) => { }, (id, _) => mine.Add(id));
        long[] ids = [.. Enumerable.Range(0, slots.Count).Select(slots.IdOf)];
        return Stage.Peers.Ask<long, bool>(ids, [.. Enumerable.Range(0, slots.Count).Select(slots.OwnerOf)], mine.Contains);
    }

    private HashSet<(long, long)> FindRemovedEdges()
    {
        (long Source, long Target)[] edges = _removedEdges.Drain();
        HashSet<(long, long)> mine = [];
        Addressing.Route(
            Stage,
            Array.ConvertAll(edges, edge => edge.Source),
            (index, batch) => batch.Write(edges[index].Target),
            (source, batch) => mine.Add((source, batch.Read<long>())));
        return mine;
    }

    private Dictionary<long, TValue> FindAddedVertices()
    {
        (long Id, TValue Value)[] vertices = _addedVertices.Drain();
        Dictionary<long, TValue> mine = [];
        Addressing.Route(
            Stage,
            Array.ConvertAll(vertices, vertex => vertex.Id),
            (index, batch) => batch.Write(vertices[index].Value),
            (id, batch) =>
            {
                TValue value = batch.Read<TValue>();
                if (!mine.TryGetValue(id, out TValue other) || Precedes(value, other))
                {
                    mine[id] = value;
                }
            });
        return mine;
    }

    private static bool Precedes(TValue value, TValue other) =>
        (value is IComparable<TValue> comparable ? comparable.CompareTo(other)
            : BytesOf(value).SequenceCompareTo(BytesOf(other))) < 0;
}
