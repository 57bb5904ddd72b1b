using System.Runtime.CompilerServices;
using BspGraph.Engine;
using BspGraph.Exchange;
using BspGraph.Memory;
using BspGraph.Storage;

namespace BspGraph.Messaging;

/// <summary>
/// A program's messages: routes them to local inboxes, to neighbours' owners or to any id, combining before they travel.
/// </summary>
internal sealed class Mailbox<T>(Combiner<T>? combiner, long? shuffleSeed) : ProgramChannel
    where T : unmanaged
{
    // A test that shuffles wants the combiner to see the shuffled order, so nothing is combined on the way.
    private readonly Combiner<T>? _earlyCombiner = shuffleSeed == null ? combiner : null;

    private Inboxes<T> _inboxes = null!;
    private Broadcasts<T> _broadcasts = null!;
    private LaneLists<(long To, T Message)> _toMirrors = null!;
    private LaneLists<(long To, T Message)> _toStrangers = null!;
    private IdMap _combinedAt = null!;
    private Scratch<T>[] _buffers = [];

    internal override bool NeedsConversation => !_toStrangers.IsEmpty;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SendToSlot(Lane lane, int slot, T message)
    {
        lane.CountMail(1);
        if (slot < lane.Slots.OwnCount)
        {
            _inboxes.Post(lane.Thread, slot, message);
        }
        else
        {
            _toMirrors[lane.Thread].Add((slot, message));
        }
    }

    public void SendToId(Lane lane, long id, T message)
    {
        if (lane.Slots.SlotOf(id) is var slot and >= 0)
        {
            SendToSlot(lane, slot, message);
            return;
        }

        lane.CountMail(1);
        _toStrangers[lane.Thread].Add((id, message));
    }

    public void SendToNeighbors(Lane lane, int slot, T message)
    {
        int degree = lane.Out.DegreeOf(slot);
        if (degree > 0 && _broadcasts.TryAdd(lane.Thread, slot, message, degree))
        {
            lane.CountMail(degree);
            return;
        }

        foreach (int target in lane.Out.TargetsOf(slot))
        {
            SendToSlot(lane, target, message);
        }
    }

    public ReadOnlySpan<T> Read(int thread, int slot)
    {
        Scratch<T> buffer = _buffers[thread];
        Span<T> messages = buffer.Take(_inboxes.Read(slot, buffer, _broadcasts.ArePulled ? _broadcasts.Pull(slot, buffer) : 0));
        if (shuffleSeed is { } seed)
        {
            new Random((int)Hashing.Mix((ulong)seed, slot)).Shuffle(messages);
        }

        if (combiner == null || messages.Length <= 1)
        {
            return messages;
        }

        messages[0] = combiner.Fold(messages);
        return messages[..1];
    }

    internal override void Enter(Stage stage)
    {
        base.Enter(stage);
        int threads = stage.Lanes.Length;
        (_inboxes, _broadcasts) = (new(stage.Partition.Slots.OwnCount, threads, _earlyCombiner), new(stage, _earlyCombiner));
        (_toMirrors, _toStrangers, _combinedAt) = (new(threads), new(threads), new());
        _buffers = Array.ConvertAll(stage.Lanes, _ => new Scratch<T>());
    }

    internal override void Leave()
    {
        base.Leave();
        _inboxes.Dispose();
        _broadcasts.Dispose();
        _toMirrors.Dispose();
        _toStrangers.Dispose();
        _combinedAt.Dispose();
    }

    internal override void SendChanges(Wire wire)
    {
        wire.Open(Index, Section.ToMirrors);
        _broadcasts.Send(wire);
        wire.Close();
    }

    internal override void SendLast(Wire wire, bool endsRound)
    {
        if (_toMirrors.IsEmpty)
        {
            return;
        }

        Partition partition = Stage.Partition;
        wire.Open(Index, Section.ToOwners);
        foreach ((long slot, T message) in Collect(_toMirrors))
        {
            Batch batch = wire.To[partition.Slots.OwnerOf((int)slot)];
            batch.Write(partition.Mirrors!.SlotAtOwner((int)slot));
            batch.Write(message);
        }

        _toMirrors.Clear(0);
        wire.Close();
    }

    internal override void Receive(Arrival arrival)
    {
        if (arrival.Kind == Section.ToMirrors)
        {
            _broadcasts.Receive(arrival);
        }

        while (arrival.HasMore)
        {
            _inboxes.Post(0, arrival.Batch.Read<int>(), arrival.Batch.Read<T>());
        }
    }

    internal override bool Converse()
    {
        ReadOnlySpan<(long To, T Message)> mail = Collect(_toStrangers);
        using var recipients = new NativeArray<long>(mail.Length);
        for (int index = 0; index < mail.Length; index++)
        {
            recipients[index] = mail[index].To;
        }

        Addressing.Deliver(
            Stage,
            recipients.Span,
            (index, batch) => batch.Write(_toStrangers[0][index].Message),
            (slot, batch) => _inboxes.Post(0, slot, batch.Read<T>()));
        _toStrangers.Clear(0);
        return false;
    }

    internal override void Settle(bool endsRound)
    {
        _broadcasts.Deliver(_inboxes);
        long work = _inboxes.CountWork();
        if (work > 1024)
        {
            Stage.Team.ForEach(_inboxes.Shards, (thread, shard) => _inboxes.Deliver(shard, Stage.Lanes[thread].WakeUps));
            return;
        }

        for (int shard = 0; work > 0 && shard < _inboxes.Shards; shard++)
        {
            _inboxes.Deliver(shard, Stage.Lanes[0].WakeUps);
        }
    }

    internal override void Save(Batch state) =>
        Records.Write(state, Stage.Partition.Slots, slot => !Read(0, slot).IsEmpty, slot => state.WriteSpan(Read(0, slot)));

    internal override void Restore(Batch state, Func<long, int> slotOf) => Records.Read(state, slotOf, slot =>
    {
        ReadOnlySpan<T> messages = state.ReadSpan<T>();
        for (int index = 0; slot >= 0 && index < messages.Length; index++)
        {
            _inboxes.Post(0, slot, messages[index]);
        }
    });

    /// <summary>Moves all threads' messages into the first list, one per recipient if there is a combiner.</summary>
    private Span<(long To, T Message)> Collect(LaneLists<(long To, T Message)> lists)
    {
        NativeList<(long To, T Message)> all = lists[0];
        for (int thread = 1; thread < lists.Count; lists.Clear(thread++))
        {
            all.AddRange(lists[thread].Span);
        }

        if (_earlyCombiner != null)
        {
            int kept = 0;
            foreach ((long to, T message) in all.Span)
            {
                if (_combinedAt.Find(to) is var earlier and >= 0)
                {
                    all[earlier].Message = _earlyCombiner.Combine(all[earlier].Message, message);
                    continue;
                }

                _combinedAt.Set(to, kept);
                all[kept++] = (to, message);
            }

            all.Count = kept;
            _combinedAt.Clear();
        }

        return all.Span;
    }
}
