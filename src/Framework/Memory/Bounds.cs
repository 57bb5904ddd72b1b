using System.Diagnostics;

namespace BspGraph.Memory;

/// <summary>Checks indexes into native memory, in a debug build or one with <c>-p:CheckBounds=true</c>.</summary>
internal static class Bounds
{
    [Conditional("CHECK_BOUNDS")]
    public static void Check(long start, long count, long length)
    {
        if (start < 0 || count < 0 || start + count > length)
        {
            throw new ArgumentOutOfRangeException(nameof(start), $"{count} items from {start} do not lie within {length}.");
        }
    }
}
