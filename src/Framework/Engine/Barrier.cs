using BspGraph.Exchange;
using BspGraph.Partitioning;

namespace BspGraph.Engine;

/// <summary>
/// Ends a superstep. One exchange carries the changes, messages, aggregators and each rank's status; further rounds happen only
/// when the status asks for them. Then what was written becomes what is read.
/// </summary>
internal sealed class Barrier
{
    public const int MostChannels = 64;

    private const int StatusChannel = 255;

    // Below this, waking the team costs more than the work.
    private const int FewVertices = 256;

    private readonly Stage _stage;
    private readonly Wire _wire;
    private readonly Action<int> _apply;
    private Status _total;

    public Barrier(Stage stage) => (_stage, _wire, _apply) = (stage, new Wire(stage.Peers), Apply);

    private bool IsDistributed => _stage.Peers.Size > 1;

    public void SendEarly()
    {
        SendChanges();
        _stage.Peers.SendEarly();
    }

    public Status Cross(Signals signals, bool endsRound)
    {
        _total = default;
        SendStatus(signals);
        SendChanges();
        foreach (ProgramChannel channel in _stage.Channels)
        {
            channel.SendLast(_wire, endsRound);
        }

        Exchange();
        if (_total.Has(Signals.Failed))
        {
            return _total;
        }

        if (_total.Conversations != 0)
        {
            Converse();
        }

        foreach (ProgramChannel channel in _stage.Channels)
        {
            channel.Settle(endsRound);
        }

        ApplyOnAllThreads();

        // Two ranks have swapped their totals already, but for the labels that a conversation brought up.
        if (_total.Has(Signals.KeyedTotalsChange) && (_stage.Peers.Size > 2 || (IsDistributed && _total.Conversations != 0)))
        {
            foreach (ProgramChannel channel in _stage.Channels)
            {
                channel.SendTotals(_wire);
            }

            // With the whole level on one rank, no other is waiting for a total.
            if (_stage.Partition.Placement != Placement.Gathered)
            {
                Exchange();
            }
        }

        return _total;
    }

    private void SendStatus(Signals signals)
    {
        var mine = new Status(0, 0, 0, signals);
        foreach (Lane lane in _stage.Lanes)
        {
            ref LaneCounters counters = ref lane.Counters;
            Signals raised = (counters.Busy ? Signals.Busy : 0) | (counters.HasMail ? Signals.Mail : 0);
            mine += new Status(counters.Active, counters.Messages, 0, raised | (lane.Failure == null ? 0 : Signals.Failed));
            counters = default;
        }

        foreach (ProgramChannel channel in _stage.Channels)
        {
            mine += new Status(0, 0, channel.NeedsConversation ? 1UL << channel.Index : 0, channel.Signals);
        }

        _wire.Open(StatusChannel, Section.Totals);
        foreach (Batch batch in _wire.To)
        {
            batch.Write(mine);
        }

        _wire.Close();
    }

    private void SendChanges()
    {
        if (IsDistributed)
        {
            foreach (ProgramChannel channel in _stage.Channels)
            {
                channel.SendChanges(_wire);
            }
        }
    }

    private void Converse()
    {
        bool leftChanges = false;
        foreach (ProgramChannel channel in _stage.Channels)
        {
            leftChanges |= (_total.Conversations & (1UL << channel.Index)) != 0 && channel.Converse();
        }

        if (leftChanges)
        {
            SendChanges();
            Exchange();
        }
    }

    private void Exchange()
    {
        _stage.Peers.Exchange();
        for (int from = 0; from < _stage.Peers.Size; from++)
        {
            Batch batch = _stage.Peers.In[from];
            while (batch.HasMore)
            {
                (int channel, Section kind, long length) = (batch.Read<byte>(), batch.Read<Section>(), batch.Read<long>());
                if (channel == StatusChannel)
                {
                    _total += batch.Read<Status>();
                }
                else
                {
                    _stage.Channels[channel].Receive(new Arrival(from, kind, batch, batch.Position + length));
                }
            }
        }
    }

    private void ApplyOnAllThreads()
    {
        if (_total.Active + _total.Messages > FewVertices)
        {
            _stage.Team.Run(_apply);
            return;
        }

        for (int thread = 0; thread < _stage.Lanes.Length; thread++)
        {
            Apply(thread);
        }
    }

    private void Apply(int thread)
    {
        foreach (ProgramChannel channel in _stage.Channels)
        {
            channel.Apply(thread);
        }

        (long chunks, int threads) = (_stage.Frontier.ChunkCount, _stage.Lanes.Length);
        foreach (Lane lane in _stage.Lanes)
        {
            _stage.Frontier.Merge(lane.WakeUps, (int)(chunks * thread / threads), (int)(chunks * (thread + 1) / threads));
        }
    }
}
