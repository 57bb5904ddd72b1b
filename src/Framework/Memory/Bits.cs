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

    public static long Count(this NativeArray<ulong> words)
    {
        long count = 0;
        foreach (ulong word in words.Span)
        {
            count += BitOperations.PopCount(word);
        }

        return count;
    }

    public static void Or(this NativeArray<ulong> words, NativeArray<ulong> others)
    {
        for (long word = 0; word < words.Length; word++)
        {
            words[word] |= others[word];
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
