using System.Numerics;
using System.Runtime.CompilerServices;

namespace BspGraph.Memory;

/// <summary>Treats an array of words as a set of numbers.</summary>
internal static class Bits
{
    public static NativeArray<ulong> ForCount(long count) => new(WordsFor(count));

    public static long WordsFor(long count) => (count + 63) >> 6;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Has(this NativeArray<ulong> words, long bit) => ((words[bit >> 6] >> (int)bit) & 1) != 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Set(this NativeArray<ulong> words, long bit) => words[bit >> 6] |= 1UL << (int)bit;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Unset(this NativeArray<ulong> words, long bit) => words[bit >> 6] &= ~(1UL << (int)bit);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void PrefetchBit(this NativeArray<ulong> words, long bit) => words.Prefetch(bit >> 6);

    // Plain loops, here and below: the library's vector code for words is compiled at each start, which a small run would feel.
    public static bool Any(this NativeArray<ulong> words) => words.Any(0, words.Length);

    public static bool Any(this NativeArray<ulong> words, long firstWord, long endWord)
    {
        for (long word = firstWord; word < endWord; word++)
        {
            if (words[word] != 0)
            {
                return true;
            }
        }

        return false;
    }

    public static long Count(this NativeArray<ulong> words, long firstWord, long endWord)
    {
        long count = 0;
        for (long word = firstWord; word < endWord; word++)
        {
            count += BitOperations.PopCount(words[word]);
        }

        return count;
    }

    /// <summary>Like <see cref="TrySet"/>, while other threads set bits too. A bit that is set already costs no write.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TrySetShared(this Cursor<ulong> words, long bit)
    {
        ulong mask = 1UL << (int)bit;
        return (words[bit >> 6] & mask) == 0 && (Interlocked.Or(ref words[bit >> 6], mask) & mask) == 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void SetShared(this Cursor<ulong> words, long bit)
    {
        if (((words[bit >> 6] >> (int)bit) & 1) == 0)
        {
            Interlocked.Or(ref words[bit >> 6], 1UL << (int)bit);
        }
    }

    public static void SetAll<T>(this NativeArray<T> items, T value)
        where T : unmanaged
    {
        foreach (ref T item in items.Span)
        {
            item = value;
        }
    }

    /// <summary>Sets a bit, and tells whether it was clear.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TrySet(this NativeArray<ulong> words, long bit)
    {
        ref ulong word = ref words[bit >> 6];
        ulong before = word;
        word = before | (1UL << (int)bit);
        return word != before;
    }
}
