using System.Numerics;
using System.Runtime.CompilerServices;

namespace BspGraph.Exchange;

/// <summary>
/// Numbers in as many bytes as the widest of them needs. Each is written as a whole word, and the next covers its unused bytes.
/// </summary>
internal static class Widths
{
    /// <summary>The bytes that hold the highest of the bits: from 1 to 8.</summary>
    public static int Of(long bits) => (BitOperations.Log2((ulong)bits) >> 3) + 1;

    /// <summary>The first bytes of a word that was read whole.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Cut(long word, int width) => word & (long)(ulong.MaxValue >> (64 - (8 * width)));
}
