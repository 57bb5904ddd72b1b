using BspGraph.Exchange;
using BspGraph.Memory;
using BspGraph.Storage;
using BspGraph.Threading;

namespace BspGraph.Partitioning.Multilevel;

/// <summary>
/// The cluster of each vertex and mirror of a level. A cluster bears the id of the vertex that it began with, and that vertex's
/// owner keeps its load. Here it goes by a label: that vertex's slot, or a higher number if the vertex is not known here.
/// </summary>
internal sealed class Clusters : IDisposable
{
    private readonly Level _level;
    private readonly Peers _peers;
    private readonly IdMap _farLabels = new();
    private readonly NativeList<long> _farIds = new();
    private readonly NativeList<long> _loads = new();

    /// <summary>Each vertex starts alone.</summary>
    public Clusters(Level level, Peers peers)
    {
        (_level, _peers, Labels) = (level, peers, new NativeArray<int>(level.Slots.Count));
        for (int slot = 0; slot < level.Slots.Count; slot++)
        {
            Labels[slot] = slot;
            _loads.Add(slot < level.Count ? level.Loads[slot] : 0);
        }
    }

    /// <summary>By slot.</summary>
    public NativeArray<int> Labels { get; }

    public int LabelCount => (int)_loads.Count;

    public long IdOf(int label) => label < _level.Slots.Count ? _level.Slots.IdOf(label) : _farIds[label - _level.Slots.Count];

    /// <summary>For another rank's cluster, as of the last <see cref="FetchLoads"/>.</summary>
    public long LoadOf(int label) => _loads[label];

    public int LabelOf(long id)
    {
        int label = _level.Slots.SlotOf(id);
        if (label < 0 && (label = _farLabels.Find(id)) < 0)
        {
            _farLabels.Set(id, label = LabelCount);
            _farIds.Add(id);
            _loads.Add(0);
        }

        return label;
    }

    /// <summary>Carries out moves, and tells the mirrors and the clusters' keepers. All ranks call this together.</summary>
    public void Apply(Move[] moves)
    {
        foreach (Move move in moves)
        {
            AddLoad(Labels[move.Vertex], -_level.Loads[move.Vertex]);
            AddLoad(move.Target, _level.Loads[move.Vertex]);
            Labels[move.Vertex] = move.Target;
            _level.TellMirrors(move.Vertex, IdOf(move.Target), _peers.OutboxOf(0));
        }

        // A far cluster gets its label as it arrives, which takes one thread.
        using Delivery delivery = _peers.Exchange("moves among clusters");
        delivery.UnpackInOrder((_, chunk) =>
        {
            while (chunk.HasMore)
            {
                (int mirror, int label) = (chunk.Read<int>(), LabelOf(chunk.Read<long>()));
                if (mirror < 0)
                {
                    _loads[label] += chunk.ReadPacked();
                }
                else
                {
                    Labels[mirror] = label;
                }
            }
        });
    }

    /// <summary>Learns the loads of other ranks' clusters that have a member here. All ranks call this together.</summary>
    public void FetchLoads()
    {
        if (_peers.Size == 1)
        {
            return;
        }

        using var held = new IdSet(0, LabelCount, LabelCount, _peers.Team);
        _peers.Team.ForRanges((int)Labels.Length, (thread, start, end) =>
        {
            IdSet.Adder adder = held.For(thread);
            foreach (int label in Labels.Slice(start, end - start))
            {
                if (label >= _level.Count)
                {
                    adder.Add(label);
                }
            }
        });
        held.Seal();
        using NativeArray<long> labels = held.ToArray();
        using NativeArray<long> ids = _peers.Team.Fill(labels.Length, index => IdOf((int)labels[index]));
        _peers.Ask(
            ids, _level.Placement.OwnerOf, (id, reply) => reply.WritePacked(_loads[_level.Slots.SlotOf(id)]),
            (_, index, reply) => _loads[labels[index]] = reply.ReadPacked());
    }

    public void Dispose()
    {
        Labels.Dispose();
        _farLabels.Dispose();
        _farIds.Dispose();
        _loads.Dispose();
    }

    private void AddLoad(int label, long change)
    {
        if (label < _level.Count)
        {
            _loads[label] += change;
            return;
        }

        // It shares an exchange with the news for mirrors, and −1 is no mirror's slot.
        Batch batch = _peers.OutboxOf(0).To(_level.Placement.OwnerOf(IdOf(label)));
        batch.Write(-1);
        batch.Write(IdOf(label));
        batch.WritePacked(change);
    }
}
