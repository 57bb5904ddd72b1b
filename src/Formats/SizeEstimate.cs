using System.Buffers.Binary;
using BspGraph.Formats.Binary;
using BspGraph.Formats.Files;

namespace BspGraph.Formats;

/// <summary>A graph's size from a header or from samples of its lines, without reading it. In doubt it guesses low.</summary>
internal static class SizeEstimate
{
    private const int Samples = 8;
    private const int SampleBytes = 64 << 10;

    // Edge lists shrink to between a half and a fifth.
    private const double LeastCompression = 2;

    // Ids tend to grow along a file, so where only its top can be sampled, the lines there are shorter than most.
    private const double LaterLineGrowth = 1.5;

    /// <returns>Null for a format that cannot tell, and for a faulty input, which its reader will explain.</returns>
    public static (long Vertices, long Edges)? Of(string path, string name, ReadOptions options)
    {
        try
        {
            var parts = PartFiles.Find(path, name, Opening.Of(options, CancellationToken.None));
            var first = parts[0];
            switch (options.Format is null ? FormatDetection.ByMarks(first) : GraphFormat.Named(options.Format).Name)
            {
                case "bspg" when first.Compression is null:
                    using (var file = new RandomAccessFile(first))
                    {
                        var index = new BspgIndex(file);
                        return (index.Header.Vertices, index.Blocks.Sum(block => block.OutArcs + block.InArcs) / 2);
                    }

                case "minivite" when first.Compression is null && first.Head.Length >= 8:
                    long vertices = Math.Clamp(BinaryPrimitives.ReadInt64LittleEndian(first.Head), 0, first.StoredBytes / 8);
                    return (vertices, (first.StoredBytes - (8 * vertices)) / 32);
                case null or "edges" or "mtx" or "dimacs" or "pajek" or "adjacency" or "metis":
                    double density = RowsPerStoredByte(parts.MaxBy(part => part.StoredBytes)!);
                    return (0, (long)(density * parts.Sum(part => part.StoredBytes)));
                default:
                    return null;
            }
        }
        catch (InputException)
        {
            return null;
        }
    }

    private static double RowsPerStoredByte(InputFile file)
    {
        byte[] sample = new byte[SampleBytes];
        (long rows, long bytes) = (0, 0);
        for (int index = 0; index < (file.IsSeekable ? Samples : 1); index++)
        {
            using var stream = file.OpenText(file.IsSeekable ? file.TextBytes * ((2 * index) + 1) / (2 * Samples) : 0);
            ReadOnlySpan<byte> text = sample.AsSpan(0, stream.ReadAtLeast(sample, sample.Length, throwOnEndOfStream: false));
            bytes += text.Length;
            foreach (Range line in text.SplitAny("\r\n"u8))
            {
                rows += text[line].TrimStart(" \t"u8) is [not ((byte)'#' or (byte)'%'), ..] ? 1 : 0;
            }
        }

        double textPerStoredByte = (file.Compression is null ? 1 : LeastCompression) / (file.Encoding?.GetByteCount("0") ?? 1);
        return bytes == 0 ? 0 : textPerStoredByte * rows / bytes / (file.IsSeekable ? 1 : LaterLineGrowth);
    }
}
