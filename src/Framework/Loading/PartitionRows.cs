using BspGraph.Memory;
using BspGraph.Storage;
using BspGraph.Threading;

namespace BspGraph.Loading;

/// <summary>A partition's rows, on their way to another placement.</summary>
internal sealed class PartitionRows : RowSource
{
    private readonly Partition _partition;
    private readonly ThreadTeam _team;
    private readonly int[] _starts;

    public PartitionRows(Partition partition, ThreadTeam team)
    {
        (_partition, _team, _starts) = (partition, team, team.CutByLoad(partition.Out.Offsets));
        if (partition.Slots.OwnCount > 0)
        {
            Range.Include(partition.Slots.IdOf(0), partition.Slots.IdOf(partition.Slots.OwnCount - 1));
        }
    }

    public override int Blocks => _starts.Length - 1;

    public override IdSet CollectIds() => IdSet.Of(_partition.Slots.OwnCount, slot => _partition.Slots.IdOf((int)slot), _team);

    public override void Read(int thread, int block, bool incoming, RowAction take)
    {
        (Slots slots, Rows rows, var buffer) = (_partition.Slots, incoming ? _partition.In : _partition.Out, new Scratch<long>());
        for (int vertex = _starts[block]; vertex < _starts[block + 1]; vertex++)
        {
            ReadOnlySpan<int> targets = rows.TargetsOf(vertex);
            Span<long> ids = buffer.Take(targets.Length);
            for (int arc = 0; arc < targets.Length; arc++)
            {
                ids[arc] = slots.IdOf(targets[arc]);
            }

            take(slots.IdOf(vertex), ids, rows.WeightsOf(vertex));
        }
    }
}
