using BspGraph.Engine;
using BspGraph.Exchange;
using BspGraph.Memory;
using BspGraph.Storage;
using BspGraph.Threading;

namespace BspGraph.Channels;

/// <summary>Reads of other vertices' values. A rank asks once for each id, however many of its vertices want it.</summary>
internal sealed class Requests<TValue>(Func<NativeArray<TValue>> values) : ProgramChannel
    where TValue : unmanaged
{
    // A thread's requests: those of one vertex follow each other.
    private LaneLists<(int Slot, long Id)> _asking = null!;
    private List<(long Id, Answer Answer)>? _restored;

    // Who asked for what: a vertex may read only its own answers, or its view would depend on who shares its rank.
    private ListTable<long> _asked = null!;
    private LaneLists<int> _askers = null!;
    private IdSet? _wanted;
    private NativeArray<Answer>? _answers;

    internal override byte Wishes => _restored == null && !_asking.IsEmpty ? (byte)1 : default;

    public void Ask(Lane lane, int slot, long id)
    {
        lane.CountMail(1);
        lane.WakeUps.Add(slot);
        _asking[lane.Thread].Add((slot, id));
    }

    public bool TryRead(int slot, long id, out TValue value)
    {
        if (_asked[slot].BinarySearch(id) < 0)
        {
            throw new InvalidOperationException($"The vertex did not request {id} in the last superstep.");
        }

        (bool exists, value) = _answers![_wanted!.PositionOf(id)];
        return exists;
    }

    internal override void Enter(Stage stage)
    {
        base.Enter(stage);
        int threads = stage.Lanes.Length;
        (_asking, _asked, _askers) = (new(threads), new(stage.Partition.Slots.OwnCount, threads), new(threads));
    }

    internal override void Leave()
    {
        base.Leave();
        DropAnswers();
        _asking.Dispose();
        _asked.Dispose();
        _askers.Dispose();
    }

    // The end of a round ends the life of answers. The barrier that follows a restore ends none, and so keeps them.
    internal override void Announce(Batch announcement)
    {
        if (_wanted != null)
        {
            Stage.ForLanes(thread =>
            {
                foreach (int slot in _askers[thread])
                {
                    _asked.Set(thread, slot, []);
                }
            });
            _askers.Clear();
            _asked.Recycle();
            DropAnswers();
        }
    }

    internal override void Converse(byte wishes)
    {
        using NativeArray<long> ids = FileRequests().ToArray();
        (NativeArray<TValue> own, Slots slots) = (values(), Stage.Partition.Slots);
        _answers = Stage.Partition.Placement.AskOwners(
            ids, id => slots.OwnSlotOf(id) is var slot and >= 0 ? new Answer(true, own[slot]) : default, Stage.Peers);
    }

    internal override void Settle(bool endsRound)
    {
        if (_restored != null)
        {
            _answers = new NativeArray<Answer>(FileRequests().Count);
            _restored.ForEach(saved => _answers[_wanted!.PositionOf(saved.Id)] = saved.Answer);
            _restored = null;
        }
    }

    internal override void Save(Batch state) => Stage.SaveEach(state, (_, slot, part) =>
    {
        foreach (long id in _asked[slot])
        {
            part.Begin(Stage.Partition.Slots.IdOf(slot)).WritePacked(id);
            part.Write(_answers![_wanted!.PositionOf(id)]);
        }
    });

    internal override void Restore(BatchReader state, Func<long, int> slotOf) => Records.Read(state, slotOf, slot =>
    {
        (long id, Answer answer) = (state.ReadPacked(), state.Read<Answer>());
        if (slot >= 0)
        {
            _asking[0].Add((slot, id));
            (_restored ??= []).Add((id, answer));
        }
    });

    /// <summary>Notes each vertex's requests, and returns the ids that any wants.</summary>
    private IdSet FileRequests()
    {
        using NativeArray<(int Slot, long Id)> all = Stage.Team.Join(_asking);
        _wanted = IdSet.Of(all.Length, index => all[index].Id, Stage.Team);
        Stage.ForLanes(thread =>
        {
            using var ids = new NativeList<long>();
            NativeList<(int Slot, long Id)> asking = _asking[thread];
            for (long index = 0; index < asking.Count; index++)
            {
                ids.Add(asking[index].Id);
                if (index + 1 == asking.Count || asking[index + 1].Slot != asking[index].Slot)
                {
                    ids.Span.Sort();
                    _asked.Set(thread, asking[index].Slot, ids.Span);
                    _askers[thread].Add(asking[index].Slot);
                    ids.Clear();
                }
            }
        });
        _asking.Clear();
        return _wanted;
    }

    private void DropAnswers()
    {
        _wanted?.Dispose();
        _answers?.Dispose();
        (_wanted, _answers) = (null, null);
    }

    private readonly record struct Answer(bool Exists, TValue Value);
}
