using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using BspGraph.Communities;
using BspGraph.Memory;
using BspGraph.Storage;

namespace BspGraph.Engine;

/// <summary>One compute thread's side of a stage. It is all that a running vertex refers to, besides its own slot.</summary>
internal abstract class Lane(Stage stage, int thread) : IDisposable
{
    /// <summary>Written for every vertex, so kept off the cache lines of anything else.</summary>
    public LaneCounters Counters;

    public Stage Stage { get; } = stage;

    public int Thread { get; } = thread;

    public Slots Slots { get; } = stage.Partition.Slots;

    public Rows Out { get; } = stage.Partition.Out;

    public Rows In { get; } = stage.Partition.In;

    public Degrees Degrees { get; } = stage.Partition.Degrees;

    public WakeUps WakeUps { get; } = new(stage.Partition.Slots.Count, stage.Frontier.ChunkShift);

    public TallyTable Tally { get; } = new();

    /// <summary>The vertex with the least id that threw on this thread.</summary>
    public (int Slot, Exception Exception)? Failure { get; private set; }

    protected NativeArray<int> Due { get; } = new(1 << stage.Frontier.ChunkShift);

    /// <summary>Runs the current step on the chunk's vertices whose turn it is.</summary>
    public void RunChunk(int chunk)
    {
        int count = Stage.Frontier.Take(chunk, Stage.Turn, Due.Span);
        Run(Due.Slice(0, count), scattered: count < Due.Length / 2);
        Counters.Busy |= Stage.Frontier.Close(chunk);
    }

    /// <summary>Runs the current step on one vertex after another, each seeing what those before it did.</summary>
    public void RunInOrder(ReadOnlySpan<int> order)
    {
        NativeArray<ulong> awake = Stage.Frontier.Awake;
        for (int index = 0; index < order.Length && Failure == null; index++)
        {
            int slot = order[index];
            if (awake.Has(slot) || WakeUps.Slots.Has(slot))
            {
                awake.Unset(slot);
                WakeUps.Slots.Unset(slot);
                Run(order.Slice(index, 1), scattered: false);
            }
        }

        Stage.Frontier.FlagAllChunks();
        Counters.Busy = awake.Any() || WakeUps.Slots.Any();
    }

    /// <summary>
    /// What to prefetch along a row. Where the next row is not the next vertex's, a short row looks no further than itself.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> AheadOf(Rows rows, int vertex) =>
        Counters.Upcoming >= 0 && rows.DegreeOf(vertex) <= Rows.Lookahead ? rows.TargetsOf(vertex) : rows.TargetsAheadOf(vertex);

    /// <summary>Counts messages, and with them the fact that the next superstep has work.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void CountMail(int messages)
    {
        if (Stage.Turn.InSweep)
        {
            ThrowMailInSweep();
        }

        Counters.Messages += messages;
        Counters.HasMail = true;
    }

    public void Dispose()
    {
        WakeUps.Dispose();
        Tally.Dispose();
        Due.Dispose();
    }

    protected abstract void Run(ReadOnlySpan<int> vertices, bool scattered);

    protected void Fail(int slot, Exception exception)
    {
        if (Failure is not { } earlier || slot < earlier.Slot)
        {
            Failure = (slot, exception);
        }
    }

    /// <summary>
    /// State is frozen during a superstep, so the rows of the next few vertices can be on their way from memory.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void PrefetchAhead(ReadOnlySpan<int> vertices, int index)
    {
        if (index + 8 < vertices.Length)
        {
            In.Offsets.Prefetch(vertices[index + 8]);
        }

        if (index + 4 < vertices.Length)
        {
            long row = In.Offsets[vertices[index + 4]];
            In.Targets.Prefetch(row);
            In.Targets.Prefetch(row + 16);
            In.Weights?.Prefetch(row);
            In.Weights?.Prefetch(row + 8);
        }

        Counters.Upcoming = index + 1 < vertices.Length ? vertices[index + 1] : -1;
    }

    private static void ThrowMailInSweep() =>
        throw new InvalidOperationException("A sweep carries published values only: no messages, requests or mutations.");
}

[StructLayout(LayoutKind.Explicit, Size = 152)]
internal struct LaneCounters
{
    [FieldOffset(64)]
    public long Active;

    [FieldOffset(72)]
    public long Messages;

    /// <summary>The vertex that runs next, or −1 where its memory needs no help.</summary>
    [FieldOffset(80)]
    public int Upcoming;

    [FieldOffset(84)]
    public bool VotedToHalt;

    /// <summary>Whether a vertex stays awake, or has published a value that wakes others.</summary>
    [FieldOffset(85)]
    public bool Busy;

    [FieldOffset(86)]
    public bool HasMail;
}
