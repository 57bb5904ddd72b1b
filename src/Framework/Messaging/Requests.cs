using BspGraph.Engine;
using BspGraph.Exchange;
using BspGraph.Memory;

namespace BspGraph.Messaging;

/// <summary>Reads of other vertices' values. A rank asks once for each id, however many of its vertices want it.</summary>
internal sealed class Requests<TValue>(Func<NativeArray<TValue>> values) : ProgramChannel
    where TValue : unmanaged
{
    private LaneLists<(int Slot, long Id)> _asking = null!;
    private IdMap _answerAt = null!;
    private NativeList<(long Id, Answer Answer)> _answers = null!;

    // Who asked, sorted: a vertex may read only its own answers, or its view would depend on who shares its rank.
    private (int Slot, long Id)[] _asked = [];

    internal override bool NeedsConversation => !_asking.IsEmpty;

    public void Ask(Lane lane, int slot, long id)
    {
        lane.CountMail(1);
        lane.WakeUps.Add(slot);
        _asking[lane.Thread].Add((slot, id));
    }

    public bool TryRead(int slot, long id, out TValue value)
    {
        if (Array.BinarySearch(_asked, (slot, id)) < 0)
        {
            throw new InvalidOperationException($"The vertex did not request {id} in the last superstep.");
        }

        (bool exists, value) = _answers[_answerAt.Find(id)].Answer;
        return exists;
    }

    internal override void Enter(Stage stage)
    {
        base.Enter(stage);
        (_asking, _answerAt, _answers, _asked) = (new(stage.Lanes.Length), new(), new(), []);
    }

    internal override void Leave()
    {
        base.Leave();
        _asking.Dispose();
        _answerAt.Dispose();
        _answers.Dispose();
    }

    internal override bool Converse()
    {
        _asked = _asking.Drain();
        Array.Sort(_asked);
        using var wanted = Storage.IdSet.Of(Array.ConvertAll(_asked, request => request.Id));
        using NativeArray<long> ids = wanted.ToArray();
        using NativeArray<int> owners = Stage.Partition.Placement.Locate(ids.Span, Stage.Peers);
        (NativeArray<TValue> own, Storage.Slots slots) = (values(), Stage.Partition.Slots);
        using NativeArray<Answer> answers = Stage.Peers.Ask<long, Answer>(
            ids.Span, owners.Span, id => slots.OwnSlotOf(id) is var slot and >= 0 ? new Answer(true, own[slot]) : default);
        for (int index = 0; index < ids.Length; index++)
        {
            Keep(ids[index], answers[index]);
        }

        return false;
    }

    internal override void SendLast(Wire wire, bool endsRound)
    {
        // Only a superstep's barrier ends the life of answers; the barrier that follows a restore must keep them.
        if (endsRound)
        {
            _asked = [];
            _answerAt.Clear();
            _answers.Clear();
        }
    }

    internal override void Save(Batch state)
    {
        foreach ((int slot, long id) in _asked)
        {
            state.Write(true);
            state.WritePacked(Stage.Partition.Slots.IdOf(slot));
            state.WritePacked(id);
            state.Write(_answers[_answerAt.Find(id)].Answer);
        }

        state.Write(false);
    }

    internal override void Restore(Batch state, Func<long, int> slotOf)
    {
        List<(int Slot, long Id)> asked = [];
        Records.Read(state, slotOf, slot =>
        {
            long id = state.ReadPacked();
            Keep(id, state.Read<Answer>());
            asked.Add((slot, id));
        });
        _asked = [.. asked.Where(request => request.Slot >= 0)];
    }

    private void Keep(long id, Answer answer)
    {
        _answerAt.Set(id, (int)_answers.Count);
        _answers.Add((id, answer));
    }

    private readonly record struct Answer(bool Exists, TValue Value);
}
