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

    /// <summary>Sets a bit, and tells whether it was clear.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TrySet(this NativeArray<ulong> words, long bit)
    {
        ref ulong word = ref words[bit >> 6];
        ulong before = word;
        word = before | (1UL << (int)bit);
        return word != before;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void SetAtomically(this NativeArray<ulong> words, long bit)
    {
        if (!words.Has(bit))
        {
            Interlocked.Or(ref words[bit >> 6], 1UL << (int)bit);
        }
    }
}
