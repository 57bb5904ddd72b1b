namespace BspGraph.Formats;

/// <summary>The bounds past which a file is refused. docs/formats.md lists them.</summary>
internal static class Limits
{
    /// <summary>Bytes in a line that holds one edge or one label.</summary>
    public const int RowBytes = 1 << 20;

    /// <summary>Bytes in a line that lists all of a vertex's neighbours, or a whole community.</summary>
    public const int ListBytes = 128 << 20;

    /// <summary>Bytes in one string, tag or run of text of a GML or XML document.</summary>
    public const int TokenBytes = 16 << 20;

    public const int IdBytes = 4096;

    public const int Columns = 16384;

    public const int Nesting = 64;

    /// <summary>
    /// The most vertices that a header may declare. A vertex without edges takes no room in such a file, so without a bound
    /// twenty bytes could ask for all memory.
    /// </summary>
    public static long DeclaredVertices(long fileBytes) => 10_000_000 + (16 * fileBytes);

    /// <summary>The most that a compressed file may unpack to. Edge lists shrink about 5 times, and XML up to 50.</summary>
    public static long UnpackedBytes(long fileBytes) => (1L << 30) + (200 * fileBytes);
}
