using ICSharpCode.SharpZipLib.BZip2;

namespace BspGraph.Formats.Files;

/// <summary>Tells compressed files by their first bytes, and reads them so that a cut or damaged one never passes.</summary>
internal static class Decompression
{
    public static string? Detect(InputFile file, ReadOnlySpan<byte> head) => head switch
    {
        [0x1F, 0x8B, ..] => "gzip",
        [(byte)'B', (byte)'Z', (byte)'h', >= (byte)'1' and <= (byte)'9', 0x31 or 0x17, 0x41 or 0x72, ..] => "bzip2",
        [0x28, 0xB5, 0x2F, 0xFD, ..] or [>= 0x50 and <= 0x5F, 0x2A, 0x4D, 0x18, ..] => "zstd",
        _ when ZipMembers.HoldsArrays(head) => null,
        [(byte)'P', (byte)'K', 3, 4, ..] or [(byte)'P', (byte)'K', 5, 6, ..] => "zip",
        [0xFD, (byte)'7', (byte)'z', (byte)'X', (byte)'Z', ..] or [(byte)'7', (byte)'z', 0xBC, 0xAF, ..]
            or [4, 0x22, 0x4D, 0x18, ..] =>
            throw file.Error("it is packed with xz, 7-Zip or LZ4. Unpack it first, or use gzip, bzip2, zstd or zip."),
        [] or [_] when FileNames.CompressionExtension(file.Name) != "" =>
            throw file.Error("it is too short to be a compressed file. Fetch it again."),
        _ => null,
    };

    public static Stream Open(InputFile file)
    {
        var stored = file.OpenStored();
        try
        {
            // One method for each library, so that only the one in use is loaded.
            return Guard(file, file.Compression switch
            {
                "gzip" => Gzip(stored, file),
                "bzip2" => Bzip2(stored),
                "zstd" => Zstd(stored),
                _ => ZipMembers.OpenOnly(stored, file),
            });
        }
        catch (Exception error)
        {
            stored.Dispose();
            throw error is InputException or OperationCanceledException ? error : Damaged(file, error);
        }
    }

    /// <summary>Holds a decoder to the expansion limit and to the cancellation, and explains its failures.</summary>
    public static Stream Guard(InputFile file, Stream decoder) => new Guarded(file, decoder);

    public static InputException Damaged(InputFile file, Exception cause) =>
        file.Error($"the {file.Compression ?? "zip"} data is cut short or damaged. Fetch the file again.", cause);

    private static WholeGzipStream Gzip(Stream stored, InputFile file) => new(stored, file.Opening.Cancellation);

    private static Bzip2Members Bzip2(Stream stored) => new(new BufferedStream(stored, 1 << 16));

#pragma warning disable CA1859 // Naming the library's type in the signature would load it for every compressed file.
    private static Stream Zstd(Stream stored)
    {
        // zstd --long writes windows of up to 2 GiB, and the decoder takes only 128 MiB unless it is told.
        var decoder = new ZstdSharp.DecompressionStream(stored, leaveOpen: false);
        decoder.SetParameter(ZstdSharp.Unsafe.ZSTD_dParameter.ZSTD_d_windowLogMax, Environment.Is64BitProcess ? 31 : 30);
        return decoder;
    }
#pragma warning restore CA1859

    /// <summary>The decoders throw many kinds of exception at bad data, and all mean the same to the user.</summary>
    private sealed class Guarded(InputFile file, Stream decoder) : ForwardStream(decoder)
    {
        private long _unpacked;

        protected override int ReadSome(Span<byte> buffer)
        {
            file.Opening.Cancellation.ThrowIfCancellationRequested();
            int read = Decode(buffer);
            file.CheckExpansion(_unpacked += read);
            return read;
        }

        private int Decode(Span<byte> buffer)
        {
            try
            {
                return Inner.Read(buffer);
            }
            catch (Exception error) when (error is not OutOfMemoryException)
            {
                throw Damaged(file, error);
            }
        }
    }

    /// <summary>Parallel compressors write many bzip2 streams end to end, and the library stops after one.</summary>
    private sealed class Bzip2Members(Stream stored) : ForwardStream(stored)
    {
        private Stream _member = Null;

        protected override int ReadSome(Span<byte> buffer)
        {
            int read;
            while ((read = _member.Read(buffer)) == 0 && Inner.Position < Inner.Length)
            {
                Span<byte> magic = [0, 0, 0];
                Inner.ReadExactly(magic);
                Inner.Position -= magic.Length;
                _member = magic.SequenceEqual("BZh"u8)
                    ? new BZip2InputStream(Inner) { IsStreamOwner = false }
                    : throw new InvalidDataException("Other data follows the last stream.");
            }

            return read;
        }
    }
}
