using System.Runtime.CompilerServices;
using BspGraph.Memory;

namespace BspGraph.Exchange;

/// <summary>
/// A run of records of three numbers, by column: the form of the shuffle's busiest records. Each column travels in as few bits as
/// its spread needs, and a loop over a run overlaps its cache misses.
/// </summary>
internal readonly ref struct Triples(Span<long> cells, int count)
{
    public const int Most = 128;

    /// <summary>The room that a run takes.</summary>
    public const int Cells = 3 * Most;

    private readonly Span<long> _cells = cells;

    public Span<long> First { get; } = cells[..count];

    public Span<long> Second { get; } = cells.Slice(Most, count);

    public Span<long> Third { get; } = cells.Slice(2 * Most, count);

    public int Count => First.Length;

    /// <summary>At most how many different numbers a column of the runs in so many bytes holds: 32 take 27 bytes.</summary>
    public static long MostDistinctIn(long bytes) => bytes + (bytes / 4);

    public static Triples Read(BatchReader reader, Span<long> room)
    {
        var run = new Triples(room, reader.Read<byte>());
        reader.ReadColumn(run.First);
        reader.ReadColumn(run.Second);
        reader.ReadColumn(run.Third);
        return run;
    }

    public Triples Take(int records) => new(_cells, records);

    public void Write(Batch batch)
    {
        batch.Write((byte)Count);
        batch.WriteColumn(First);
        batch.WriteColumn(Second);
        batch.WriteColumn(Third);
    }
}

/// <summary>One thread's unfinished runs of <see cref="Triples"/>, one for each key.</summary>
internal sealed class TripleQueues : IDisposable
{
    private readonly NativeArray<long> _cells;
    private readonly NativeArray<int> _counts;
    private readonly Cursor<long> _firstCell;
    private readonly Cursor<int> _firstCount;

    public TripleQueues(int keys)
    {
        // The spare counts keep other threads' out of the cache line.
        (_cells, _counts) = (new((long)keys * Triples.Cells), new(keys + 32));
        (_firstCell, _firstCount) = (_cells.Start, _counts.Start.Slice(16, keys));
    }

    /// <summary>
    /// Returns whether the run is now full, and must be taken. Writing a record that does not count is cheaper than a branch that
    /// goes either way.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Add(int key, long first, long second, long third, bool counts = true)
    {
        (Cursor<long> cells, int count) = (_firstCell, _firstCount[key]);
        long at = ((long)key * Triples.Cells) + count;
        (cells[at], cells[at + Triples.Most], cells[at + (2 * Triples.Most)]) = (first, second, third);
        return (_firstCount[key] = count + Unsafe.BitCast<bool, byte>(counts)) == Triples.Most;
    }

    /// <summary>The run lasts until the next record for its key.</summary>
    public Triples Take(int key)
    {
        var run = new Triples(_cells.Slice((long)key * Triples.Cells, Triples.Cells), _firstCount[key]);
        _firstCount[key] = 0;
        return run;
    }

    public void Dispose()
    {
        _cells.Dispose();
        _counts.Dispose();
    }
}
