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
    private const int ShortestStretch = 4096;

    // A phase of a superstep is often shorter than a wake-up from the kernel, so a thread spins this long before it sleeps.
    private static readonly long SpinTicks = Stopwatch.Frequency / 5_000;

    private readonly object _gate = new();
    private readonly ExceptionDispatchInfo?[] _failures = new ExceptionDispatchInfo?[size];
    private readonly PaddedCounter[] _nextInSegment = new PaddedCounter[size];
    private readonly PaddedCounter[] _busyTicks = new PaddedCounter[size];
    private Action<int>? _work;
    private MemoryOwner? _owner;
    private PaddedCounter _started;
    private PaddedCounter _finished;
    private PaddedCounter _nextItem;
    private int _sleepers;

    public int Size => size;

    /// <summary>How long the caller has been inside <see cref="Run"/>.</summary>
    public long TicksTogether { get; private set; }

    /// <summary>How long the threads have worked there, added up.</summary>
    public long TicksShared { get; private set; }

    /// <summary>
    /// Runs <paramref name="work"/> once on every thread. If several throw, the lowest thread's exception wins.
    /// </summary>
    public void Run(Action<int> work)
    {
        long start = Stopwatch.GetTimestamp();
        if (size == 1)
        {
            work(0);
            TicksShared = TicksTogether += Stopwatch.GetTimestamp() - start;
            return;
        }

        if (_started.Value == 0)
        {
            StartThreads();
        }

        (_work, _owner) = (work, MemoryOwner.Current);
        Advance(ref _started);
        Attempt(work, 0);
        Await(ref _finished, _started.Value * (size - 1));
        _work = null;
        TicksTogether += Stopwatch.GetTimestamp() - start;
        foreach (ref PaddedCounter busy in _busyTicks.AsSpan())
        {
            TicksShared += busy.Value;
        }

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

    /// <summary>The same, on the calling thread alone if the work is less than that of waking the others.</summary>
    public void ForEach(int count, bool isWorthSharing, Action<int, int> work)
    {
        if (isWorthSharing)
        {
            ForEach(count, work);
            return;
        }

        for (int item = 0; item < count; item++)
        {
            work(0, item);
        }
    }

    /// <summary>
    /// Like <see cref="ForEach(int, Action{int, int})"/>, but each thread first works through a segment of its own, and only then
    /// helps with the others. So an item tends to return to the core whose cache holds it.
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
    /// For light and even work, on any number of items: deals out <see cref="StretchesFor"/> stretches of them, and the work gets
    /// (stretch, start, end). The same count is always cut alike, so one pass can count for the next.
    /// </summary>
    public void ForStretches(long count, Action<int, long, long> work) =>
        ForStretches(count, (_, stretch, start, end) => work(stretch, start, end));

    /// <summary>The same, for work that gets (thread, stretch, start, end).</summary>
    public void ForStretches(long count, Action<int, int, long, long> work)
    {
        int stretches = StretchesFor(count);
        ForSegments(
            stretches,
            (thread, stretch) => work(thread, stretch, count * stretch / stretches, count * (stretch + 1) / stretches));
    }

    public int StretchesFor(long count) => (int)Math.Clamp(count / ShortestStretch, 1, 4 * size);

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
        long start = Stopwatch.GetTimestamp();
        using MemoryOwner.Charge charge = MemoryOwner.Use(_owner);
        try
        {
            work(thread);
        }
        catch (Exception failure)
        {
            _failures[thread] = ExceptionDispatchInfo.Capture(failure);
        }

        _busyTicks[thread].Value = Stopwatch.GetTimestamp() - start;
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
