using BspGraph.Exchange;

namespace BspGraph.Engine;

/// <summary>
/// Ends a superstep. One round carries what the channels send and announce, and each rank's status; a channel that needs more
/// rounds asks for them there. Then what was written becomes what is read.
/// </summary>
internal sealed class Barrier
{
    public const int MostChannels = 64;

    // Below this, waking the team costs more than the work.
    private const int FewVertices = 256;

    private readonly Stage _stage;
    private readonly byte[] _wishes;
    private readonly Action<int> _pack;
    private readonly Action<int, Chunk> _unpack;
    private readonly Action<int> _apply;

    public Barrier(Stage stage) =>
        (_stage, _wishes, _pack, _unpack, _apply) = (stage, new byte[stage.Channels.Length], Pack, Unpack, Apply);

    /// <summary>Whether the superstep did enough for all threads to share its barrier.</summary>
    public bool IsLarge { get; private set; }

    public Status Cross(Signals signals, bool endsRound)
    {
        Status total = HoldFirstRound(TakeStatus(signals), endsRound);
        if (total.Has(Signals.Failed))
        {
            return total;
        }

        foreach (ProgramChannel channel in _stage.Channels)
        {
            if (_wishes[channel.Index] != 0)
            {
                channel.Converse(_wishes[channel.Index]);
            }
        }

        foreach (ProgramChannel channel in _stage.Channels)
        {
            channel.Settle(endsRound);
        }

        _stage.ForLanes(_apply);
        return total;
    }

    /// <summary>
    /// A further round, for a channel that converses. It carries what any channel has packed or has yet to pack.
    /// </summary>
    public void HoldRound(string name)
    {
        _stage.ForLanes(_pack);
        using Delivery delivery = _stage.Peers.Exchange(name);
        Unpack(delivery);
    }

    public void Pack(int thread)
    {
        Outbox outbox = _stage.Peers.OutboxOf(thread);
        foreach (ProgramChannel channel in _stage.Channels)
        {
            channel.Pack(thread, outbox);
        }
    }

    private Status TakeStatus(Signals signals)
    {
        var mine = new Status(0, 0, signals);
        foreach (Lane lane in _stage.Lanes)
        {
            mine += lane.TakeStatus();
        }

        return mine;
    }

    private Status HoldFirstRound(Status mine, bool endsRound)
    {
        IsLarge = mine.Active + mine.Messages > FewVertices;
        Announce(mine, endsRound);
        if (_stage.IsSpread)
        {
            _stage.ForLanes(_pack);
            Array.ForEach(_stage.Channels, channel => channel.Send());
        }

        using Delivery delivery = _stage.Peers.Exchange("a superstep");
        Status total = Hear(delivery, endsRound);
        IsLarge = total.Active + total.Messages > FewVertices;
        Unpack(delivery);
        return total;
    }

    /// <summary>The status, then each channel that has wishes with them, then what the channels announce.</summary>
    private void Announce(Status mine, bool endsRound)
    {
        Batch announcement = _stage.Peers.Announcement;
        mine.Write(announcement);
        foreach (ProgramChannel channel in _stage.Channels)
        {
            if (channel.Wishes is var wishes and not 0)
            {
                announcement.WritePacked(wishes, channel.Index);
            }
        }

        announcement.WritePacked(0);
        for (int index = 0; endsRound && index < _stage.Channels.Length; index++)
        {
            _stage.Channels[index].Announce(announcement);
        }
    }

    private Status Hear(Delivery delivery, bool endsRound)
    {
        Status total = default;
        Array.Clear(_wishes);
        for (int rank = 0; rank < _stage.Peers.Size; rank++)
        {
            BatchReader announcement = delivery.AnnouncementOf(rank);
            total += Status.Read(announcement);
            for (long wishes; (wishes = announcement.ReadPacked()) != 0;)
            {
                _wishes[announcement.ReadPacked()] |= (byte)wishes;
            }

            for (int index = 0; endsRound && index < _stage.Channels.Length; index++)
            {
                _stage.Channels[index].Hear(announcement);
            }
        }

        return total;
    }

    private void Unpack(Delivery delivery)
    {
        for (long index = 0; index < delivery.ChunkCount; index++)
        {
            (int topic, long bytes) = delivery.HeaderOf(index);
            _stage.Channels[topic >> 8].Expect(bytes);
        }

        delivery.Unpack(_unpack);
    }

    private void Unpack(int thread, Chunk chunk) => _stage.Channels[chunk.Topic >> 8].Unpack(thread, chunk);

    private void Apply(int thread)
    {
        foreach (ProgramChannel channel in _stage.Channels)
        {
            channel.Apply(thread);
        }

        (long chunks, int threads) = (_stage.Frontier.ChunkCount, _stage.Lanes.Length);
        _stage.Frontier.MergeWakeUps((int)(chunks * thread / threads), (int)(chunks * (thread + 1) / threads));
    }
}
