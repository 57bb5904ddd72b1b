using System.Runtime.CompilerServices;
using BspGraph.Memory;

namespace BspGraph.Engine;

/// <summary>
/// The slots that one thread has woken for the next superstep. Each thread has its own bits, so waking takes neither a lock nor a
/// branch, and the bits stay in that core's cache.
/// </summary>
internal sealed class WakeUps(int slots, int chunkShift) : IDisposable
{
    public NativeArray<ulong> Slots { get; } = Bits.ForCount(slots);

    // Padded, so that two threads' flags never share a cache line.
    public NativeArray<byte> Chunks { get; } = new((slots >> chunkShift) + 128);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int slot)
    {
        Slots.Set(slot);
        Chunks[slot >> chunkShift] = 1;
    }

    public void AddAll(ReadOnlySpan<int> woken)
    {
        (Cursor<ulong> words, Cursor<byte> chunks, int shift) = (Slots.Start, Chunks.Start, chunkShift);
        foreach (int slot in woken)
        {
            words[slot >> 6] |= 1UL << slot;
            chunks[slot >> shift] = 1;
        }
    }

    /// <summary>Wakes those of <paramref name="woken"/> that do not hold <paramref name="label"/>.</summary>
    public void AddDiffering(ReadOnlySpan<int> woken, Cursor<int> labels, int label)
    {
        (Cursor<ulong> words, Cursor<byte> chunks, int shift) = (Slots.Start, Chunks.Start, chunkShift);
        foreach (int slot in woken)
        {
            words[slot >> 6] |= (ulong)Unsafe.BitCast<bool, byte>(labels[slot] != label) << slot;
            chunks[slot >> shift] = 1;
        }
    }

    public void Add(WakeUps others)
    {
        Slots.Or(others.Slots);
        for (long chunk = 0; chunk < Chunks.Length; chunk++)
        {
            Chunks[chunk] |= others.Chunks[chunk];
        }
    }

    public void Clear()
    {
        Slots.Clear();
        Chunks.Clear();
    }

    public void Dispose()
    {
        Slots.Dispose();
        Chunks.Dispose();
    }
}
