using System.Runtime.CompilerServices;
using BspGraph.Memory;

namespace BspGraph.Engine;

/// <summary>
/// Slots that have been woken for the next superstep. Each of a few threads has its own bits, so waking takes neither a lock nor
/// a branch, and the bits stay in that core's cache. Many threads share one set, or memory and merging would grow with threads
/// times vertices.
/// </summary>
internal sealed class WakeUps : IDisposable
{
    private const int MostCopies = 4;

    private readonly int _chunkShift;
    private readonly bool _isShared;

    private WakeUps(int slots, int chunkShift, bool isShared)
    {
        // The flags are padded, so that two threads' never share a cache line.
        (_chunkShift, _isShared, Slots, Chunks) = (chunkShift, isShared, Bits.ForCount(slots), new((slots >> chunkShift) + 128));
    }

    public NativeArray<ulong> Slots { get; }

    public NativeArray<byte> Chunks { get; }

    /// <summary>The sets for a team, in which a thread's is its number modulo their count.</summary>
    public static WakeUps[] ForThreads(int threads, int slots, int chunkShift)
    {
        var sets = new WakeUps[threads <= MostCopies ? threads : 1];
        for (int index = 0; index < sets.Length; index++)
        {
            sets[index] = new WakeUps(slots, chunkShift, isShared: sets.Length < threads);
        }

        return sets;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int slot)
    {
        if (!_isShared)
        {
            Slots.Set(slot);
            Chunks[slot >> _chunkShift] = 1;
        }
        else if (Slots.Start.TrySetShared(slot) && Chunks[slot >> _chunkShift] == 0)
        {
            Chunks[slot >> _chunkShift] = 1;
        }
    }

    public void AddAll(ReadOnlySpan<int> woken)
    {
        if (_isShared)
        {
            AddShared(woken, null, 0);
            return;
        }

        (Cursor<ulong> words, Cursor<byte> chunks, int shift) = (Slots.Start, Chunks.Start, _chunkShift);
        foreach (int slot in woken)
        {
            words[slot >> 6] |= 1UL << slot;
            chunks[slot >> shift] = 1;
        }
    }

    /// <summary>
    /// Wakes those of <paramref name="woken"/> whose entry in <paramref name="marks"/> is not <paramref name="mark"/>.
    /// </summary>
    public void AddDiffering(ReadOnlySpan<int> woken, NativeArray<int> marks, int mark)
    {
        if (_isShared)
        {
            AddShared(woken, marks, mark);
            return;
        }

        (Cursor<ulong> words, Cursor<byte> chunks, Cursor<int> markOf, int shift) =
            (Slots.Start, Chunks.Start, marks.Start, _chunkShift);
        foreach (int slot in woken)
        {
            words[slot >> 6] |= (ulong)Unsafe.BitCast<bool, byte>(markOf[slot] != mark) << slot;
            chunks[slot >> shift] = 1;
        }
    }

    public void Dispose()
    {
        Slots.Dispose();
        Chunks.Dispose();
    }

    private void AddShared(ReadOnlySpan<int> woken, NativeArray<int>? marks, int mark)
    {
        foreach (int slot in woken)
        {
            if (marks == null || marks[slot] != mark)
            {
                Add(slot);
            }
        }
    }
}
