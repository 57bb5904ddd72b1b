namespace BspGraph.Formats.Sparse;

/// <summary>
/// Checks, without storing them, that every arc has its reverse with the same weight. An arc adds a hash of its edge and its
/// reverse takes it away, so the sums of all threads and workers come to zero.
/// </summary>
internal static class ArcBalance
{
    public static long Of(long source, long target, double weight)
    {
        ulong hash = Mix(Mix(Mix((ulong)Math.Min(source, target)) + (ulong)Math.Max(source, target))
            + BitConverter.DoubleToUInt64Bits(weight));
        return source.CompareTo(target) * (long)hash;
    }

    private static ulong Mix(ulong value)
    {
        value = (value ^ (value >> 32) ^ 0x9E3779B97F4A7C15) * 0xD6E8FEB86659FD93;
        return value ^ (value >> 32);
    }
}
