using System.Diagnostics;
using BspGraph.Exchange;
using BspGraph.Memory;

namespace BspGraph.Engine;

/// <summary>A rank's seconds in its vertices, in packing and unpacking batches, and in waiting for its peers' batches.</summary>
internal readonly record struct WorkerTimes(double Compute, double Exchange, double Wait);

/// <summary>What all stages of one run on one rank share: the peers, the random numbers and the clock.</summary>
/// <param name="peers">The ranks.</param>
/// <param name="seed">Fixes every random choice.</param>
/// <param name="leastId">
/// Ids are hashed from here, so that a graph numbered from 0 and its copy numbered from 1 draw the same numbers.
/// </param>
internal class StageContext(Peers peers, long seed, long leastId)
{
    private readonly double _waitedBefore = peers.WaitSeconds;
    private long _computeTicks;
    private long _barrierTicks;
    private double _waitedAtBarriers;

    public Peers Peers => peers;

    public long LeastId => leastId;

    public WorkerTimes Times
    {
        get
        {
            // Contraction waits too, but outside the barriers, so only their own waits come off their time.
            double exchanged = ((double)_barrierTicks / Stopwatch.Frequency) - _waitedAtBarriers;
            return new WorkerTimes(
                (double)_computeTicks / Stopwatch.Frequency, Math.Max(0, exchanged), peers.WaitSeconds - _waitedBefore);
        }
    }

    /// <summary>A key to hash ids with, which depends on the seed and <paramref name="purpose"/>.</summary>
    public ulong KeyFor(long purpose) => Hashing.Mix(Hashing.Mix((ulong)seed), purpose) - ((ulong)leastId * Hashing.Golden);

    public void AddTimes(long computeTicks, long barrierTicks, double waitedAtBarrier)
    {
        _computeTicks += computeTicks;
        _barrierTicks += barrierTicks;
        _waitedAtBarriers += waitedAtBarrier;
    }
}
