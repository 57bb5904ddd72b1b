using System.Diagnostics;
using BspGraph.Checkpoints;
using BspGraph.Exchange;
using BspGraph.Jobs;
using BspGraph.Loading;
using BspGraph.Memory;
using BspGraph.Threading;

namespace BspGraph.Engine;

/// <summary>What one rank's run of one program works with.</summary>
internal sealed class RunContext(LoadedGraph graph, Peers peers, ThreadTeam team, long seed)
{
    private readonly double _waitedBefore = peers.WaitSeconds;
    private long _computeTicks;
    private long _barrierTicks;
    private double _waitedAtBarriers;

    public static ActivitySource Activities { get; } = new("BspGraph");

    public LoadedGraph Graph => graph;

    public Peers Peers => peers;

    public ThreadTeam Team => team;

    public required RunSettings Settings { get; init; }

    public Action<RunProgress>? Progress { get; set; }

    public EngineProbe? Probe { get; init; }

    public Checkpointer? Checkpointer { get; init; }

    public CancellationToken Cancellation { get; init; }

    public WorkerTimes Times
    {
        get
        {
            double waited = peers.Size == 1 ? 0 : peers.WaitSeconds - _waitedBefore;

            // Contraction waits too, but outside the barriers, so only their own waits come off their time.
            double exchanged = (double)_barrierTicks / Stopwatch.Frequency - _waitedAtBarriers;
            return new WorkerTimes((double)_computeTicks / Stopwatch.Frequency, Math.Max(0, exchanged), waited);
        }
    }

    /// <summary>
    /// Ids are hashed from here, so that a graph numbered from 0 and its copy numbered from 1 draw the same numbers.
    /// </summary>
    public long LeastId { get; } =
        peers.Min(graph.Partition.Slots.OwnCount == 0 ? long.MaxValue : graph.Partition.Slots.IdOf(0));

    /// <summary>A key to hash ids with, which depends on the seed and <paramref name="purpose"/>.</summary>
    public ulong KeyFor(long purpose) => Hashing.Mix(Hashing.Mix((ulong)seed), purpose) - ((ulong)LeastId * Hashing.Golden);

    public void AddTimes(long computeTicks, long barrierTicks, double waitedAtBarrier)
    {
        _computeTicks += computeTicks;
        _barrierTicks += barrierTicks;
        _waitedAtBarriers += waitedAtBarrier;
    }
}
