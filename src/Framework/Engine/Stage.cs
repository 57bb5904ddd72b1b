using System.Diagnostics;
using BspGraph.Exchange;
using BspGraph.Memory;
using BspGraph.Storage;
using BspGraph.Threading;

namespace BspGraph.Engine;

/// <summary>One graph with a program running on it. Contraction, expansion and mutation each start a new stage.</summary>
internal sealed class Stage : IDisposable
{
    // A large superstep pauses this often to hand the network what it has produced.
    private const int Slices = 4;

    private readonly RunContext _context;
    private readonly Barrier _barrier;
    private readonly NativeList<int> _chunks = new();
    private readonly Action<int, int> _runChunk;
    private long _firstChunk;
    private int[]? _order;

    public Stage(RunContext context, Partition partition, ProgramChannel[] channels, Func<Stage, int, Lane> createLane)
    {
        (_context, Partition, Channels, _runChunk) = (context, partition, channels, RunChunk);
        Frontier = new Frontier(partition.Slots, Team.Size);
        Lanes = new Lane[Team.Size];
        for (int thread = 0; thread < Team.Size; thread++)
        {
            Lanes[thread] = createLane(this, thread);
        }

        _barrier = new Barrier(this);
        Array.ForEach(channels, channel => channel.Enter(this));
    }

    public Partition Partition { get; }

    public ProgramChannel[] Channels { get; }

    public Frontier Frontier { get; }

    public Lane[] Lanes { get; }

    public Peers Peers => _context.Peers;

    public ThreadTeam Team => _context.Team;

    public long Superstep { get; private set; }

    public Turn Turn { get; private set; } = Turn.AllAtOnce;

    /// <summary>Keys this superstep's random numbers.</summary>
    public ulong RandomKey { get; private set; }

    /// <summary>
    /// The superstep loop's body, the same embedded and on a cluster. It returns the status of all ranks together.
    /// </summary>
    public Status RunSuperstep(long superstep, Turn turn, Signals signals)
    {
        (Superstep, Turn, RandomKey) = (superstep, turn, _context.KeyFor(2 * superstep));
        long start = Stopwatch.GetTimestamp();
        if (turn.InOrder)
        {
            Lanes[0].RunInOrder(_order ??= DrawOrder(turn.Draw));
        }
        else
        {
            Compute();
        }

        long computed = Stopwatch.GetTimestamp();
        double waited = _context.Peers.WaitSeconds;
        Status status = _barrier.Cross(signals, turn.EndsRound);
        _context.AddTimes(computed - start, Stopwatch.GetTimestamp() - computed, _context.Peers.WaitSeconds - waited);
        return status;
    }

    /// <summary>
    /// Writes the vertices' halts and the channels' contents by vertex id, so that another stage can take them up.
    /// </summary>
    public void Save(Batch state)
    {
        Records.Write(state, Partition.Slots, slot => Frontier.Awake.Has(slot), _ => { });
        Records.Write(state, Partition.Slots, slot => Frontier.Retired.Has(slot), _ => { });
        Array.ForEach(Channels, channel => channel.Save(state));
    }

    /// <summary>Takes up a saved state. Vertices for which <paramref name="slotOf"/> gives −1 are skipped.</summary>
    public void Restore(Batch state, Func<long, int> slotOf)
    {
        List<int> awake = [];
        Records.Read(state, slotOf, awake.Add);
        Records.Read(state, slotOf, slot =>
        {
            if (slot >= 0)
            {
                Frontier.Retired.Set(slot);
            }
        });
        Array.ForEach(Channels, channel => channel.Restore(state, slotOf));

        // Restoring publishes everything afresh; one barrier brings it to the mirrors, and its wake-ups are then undone.
        _barrier.Cross(Signals.None, endsRound: false);
        Frontier.Awake.Clear();
        Frontier.FlagAllChunks();
        foreach (int slot in awake)
        {
            if (slot >= 0)
            {
                Frontier.Awake.Set(slot);
            }
        }
    }

    public void Dispose()
    {
        Array.ForEach(Channels, channel => channel.Leave());
        Array.ForEach(Lanes, lane => lane.Dispose());
        Frontier.Dispose();
        _chunks.Dispose();
    }

    private void Compute()
    {
        Frontier.ListAwakeChunks(_chunks);
        int slices = Peers.Scheme is { StreamsWhileComputing: true } && _chunks.Count >= 8 * Slices ? Slices : 1;
        for (int slice = 1; slice <= slices; slice++)
        {
            _firstChunk = _chunks.Count * (slice - 1) / slices;
            Team.ForSegments((int)((_chunks.Count * slice / slices) - _firstChunk), _runChunk);
            if (slice < slices)
            {
                _barrier.SendEarly();
            }
        }
    }

    private void RunChunk(int thread, int index)
    {
        _context.Cancellation.ThrowIfCancellationRequested();
        Lanes[thread].RunChunk(_chunks[_firstChunk + index]);
    }

    private int[] DrawOrder(ulong draw)
    {
        using NativeArray<long> keys = Partition.Slots.OwnIds();
        foreach (ref long key in keys.Span)
        {
            key = (long)Hashing.Mix(draw, key);
        }

        return RadixSort.Order(keys.Span);
    }
}
