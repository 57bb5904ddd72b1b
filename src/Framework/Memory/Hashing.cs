using System.Runtime.CompilerServices;

namespace BspGraph.Memory;

/// <summary>The hash behind placement and seeded choices. Results depend on it, so it never changes.</summary>
internal static class Hashing
{
    public const ulong Golden = 0x9E3779B97F4A7C15;

    /// <summary>SplitMix64's finalizer: a bijection, so distinct inputs never tie.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Mix(ulong value)
    {
        value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9;
        value = (value ^ (value >> 27)) * 0x94D049BB133111EB;
        return value ^ (value >> 31);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Mix(ulong key, long value) => Mix(key + (((ulong)value + 1) * Golden));

    /// <summary>Unlike a string's own hash, it is the same in every process.</summary>
    public static ulong Mix(ulong key, string text)
    {
        foreach (char letter in text)
        {
            key = (key + letter) * Golden;
        }

        return Mix(key);
    }
}
