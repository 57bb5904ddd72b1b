namespace BspGraph.Programs.Generators;

/// <summary>The numbers from <paramref name="Start"/> up to, and without, <paramref name="End"/>.</summary>
internal readonly record struct Interval(long Start, long End)
{
    public long Length => End - Start;

    /// <summary>One of <paramref name="count"/> consecutive parts, whose lengths differ by at most one.</summary>
    public Interval Part(long index, long count) => new(Cut(index, count), Cut(index + 1, count));

    public bool Contains(long value) => value >= Start && value < End;

    private long Cut(long index, long count) => Start + (long)((Int128)Length * index / count);
}
