using System.Diagnostics;
using System.Runtime.ExceptionServices;
using BspGraph.Memory;

namespace BspGraph.Threading;

/// <summary>
/// Dedicated compute threads, so that the thread pool stays free for heartbeats. The caller is thread 0; the others start on
/// first use.
/// </summary>
internal sealed class ThreadTeam(int size) : IDisposable
{
    private const int ShortestStretch = 16_384;

    // A phase of a superstep is often shorter than a wake-up from the kernel, so a thread spins this long before it sleeps.
    private static readonly long SpinTicks = Stopwatch.Frequency / 5_000;

    private readonly object _gate = new();
    private readonly ExceptionDispatchInfo?[] _failures = new ExceptionDispatchInfo?[size];
    private Action<int>? _work;
    private PaddedCounter _started;
    private PaddedCounter _finished;
    private PaddedCounter _nextItem;
    private int _sleepers;

    public int Size => size;

    /// <summary>
    /// Runs <paramref name="work"/> once on every thread. If several throw, the lowest thread's exception wins.
    /// </summary>
    public void Run(Action<int> work)
    {
        if (size == 1)
        {
            work(0);
            return;
        }

        if (_started.Value == 0)
        {
            StartThreads();
        }

        _work = work;
        Advance(ref _started);
        Attempt(work, 0);
        Await(ref _finished, _started.Value * (size - 1));
        _work = null;

        ExceptionDispatchInfo? failure = Array.Find(_failures, failure => failure != null);
        Array.Clear(_failures);
        failure?.Throw();
    }

    /// <summary>
    /// Deals out the items 0 to <paramref name="count"/> − 1 as threads fall idle; the work gets (thread, item).
    /// </summary>
    public void ForEach(int count, Action<int, int> work)
    {
        if (count <= 1)
        {
            if (count == 1)
            {
                work(0, 0);
            }

            return;
        }

        _nextItem.Value = 0;
        Run(thread =>
        {
            for (long item; (item = Interlocked.Increment(ref _nextItem.Value) - 1) < count;)
            {
                work(thread, (int)item);
            }
        });
    }

    /// <summary>Like <see cref="ForEach"/>, in runs of items; the work gets (thread, start, end).</summary>
    public void ForRanges(int count, Action<int, int, int> work)
    {
        int grain = Math.Clamp(count / (size * 32), 64, 16_384);
        ForEach(
            (int)((count + (long)grain - 1) / grain),
            (thread, run) => work(thread, run * grain, (int)Math.Min(count, (run + 1L) * grain)));
    }

    /// <summary>
    /// For light and even work on the items of an array: each thread gets one stretch, as (start, end), so that no two wait for
    /// the same fresh page.
    /// </summary>
    public void ForStretches(int count, Action<int, int> work)
    {
        int stretches = Math.Clamp(count / ShortestStretch, 1, size);
        ForEach(stretches, (_, stretch) =>
            work((int)((long)count * stretch / stretches), (int)((long)count * (stretch + 1) / stretches)));
    }

    public void Dispose()
    {
        _work = null;
        Advance(ref _started);
    }

    private void StartThreads()
    {
        for (int thread = 1; thread < size; thread++)
        {
            new Thread(state => Serve((int)state!)) { IsBackground = true, Name = $"compute {thread}" }.Start(thread);
        }
    }

    private void Serve(int thread)
    {
        for (long round = 1; ; round++)
        {
            Await(ref _started, round);
            if (_work is not { } work)
            {
                return;
            }

            Attempt(work, thread);
            Advance(ref _finished);
        }
    }

    private void Attempt(Action<int> work, int thread)
    {
        try
        {
            work(thread);
        }
        catch (Exception failure)
        {
            _failures[thread] = ExceptionDispatchInfo.Capture(failure);
        }
    }

    private void Advance(ref PaddedCounter counter)
    {
        Interlocked.Increment(ref counter.Value);
        if (Volatile.Read(ref _sleepers) > 0)
        {
            lock (_gate)
            {
                Monitor.PulseAll(_gate);
            }
        }
    }

    private void Await(ref PaddedCounter counter, long target)
    {
        long giveUp = Stopwatch.GetTimestamp() + SpinTicks;
        for (int spins = 1; Stopwatch.GetTimestamp() < giveUp; spins++)
        {
            if (Volatile.Read(ref counter.Value) >= target)
            {
                return;
            }

            // With more threads than cores, the thread that we wait for may need this core.
            if (spins % 32 == 0)
            {
                Thread.Yield();
            }
            else
            {
                Thread.SpinWait(4);
            }
        }

        lock (_gate)
        {
            Interlocked.Increment(ref _sleepers);
            while (Volatile.Read(ref counter.Value) < target)
            {
                Monitor.Wait(_gate);
            }

            Interlocked.Decrement(ref _sleepers);
        }
    }
}
