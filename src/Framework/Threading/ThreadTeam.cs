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
    private readonly PaddedCounter[] _nextInSegment = new PaddedCounter[size];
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

    /// <summary>
    /// Like <see cref="ForEach"/>, but each thread first works through a segment of its own, and only then helps with the others.
    /// So an item tends to return to the core whose cache holds it.
    /// </summary>
    public void ForSegments(int count, Action<int, int> work)
    {
        if (count <= 1)
        {
            ForEach(count, work);
            return;
        }

        for (int segment = 0; segment < size; segment++)
        {
            _nextInSegment[segment].Value = StartOf(segment, size, count);
        }

        Run(thread =>
        {
            for (int turn = 0; turn < size; turn++)
            {
                int segment = (thread + turn) % size;
                ref long next = ref _nextInSegment[segment].Value;
                long end = StartOf(segment + 1, size, count);
                for (long item; Volatile.Read(ref next) < end && (item = Interlocked.Increment(ref next) - 1) < end;)
                {
                    work(thread, (int)item);
                }
            }
        });
    }

    /// <summary>Like <see cref="ForSegments"/>, in runs of items; the work gets (thread, start, end).</summary>
    public void ForRanges(int count, Action<int, int, int> work)
    {
        int grain = Math.Clamp(count / (size * 32), 64, 16_384);
        ForSegments(
            (int)((count + (long)grain - 1) / grain),
            (thread, run) => work(thread, run * grain, (int)Math.Min(count, (run + 1L) * grain)));
    }

    /// <summary>
    /// For light and even work: cuts the items into a stretch for each thread, or into fewer if they are few, and returns what
    /// the work makes of each (start, end), in order.
    /// </summary>
    public T[] ForStretches<T>(int count, Func<int, int, T> work, long most = long.MaxValue)
        where T : class
    {
        var results = new T[Math.Clamp(Math.Min(count / ShortestStretch, most), 1, size)];
        ForSegments(results.Length, (_, stretch) =>
            results[stretch] = work(StartOf(stretch, results.Length, count), StartOf(stretch + 1, results.Length, count)));
        return results;
    }

    public void Dispose()
    {
        _work = null;
        Advance(ref _started);
    }

    private static int StartOf(int part, int parts, int count) => (int)((long)count * part / parts);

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
