using System.IO.Compression;
using System.IO.Hashing;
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
            return new Guarded(file, file.Compression switch
            {
                "gzip" => Gzip(stored),
                "bzip2" => Bzip2(stored),
                "zstd" => Zstd(stored),
                _ => Zip(stored, file),
            });
        }
        catch (Exception error)
        {
            stored.Dispose();
            throw error as InputException ?? Damaged(file, error);
        }
    }

    private static WholeGzipStream Gzip(Stream stored) => new(stored);

    private static Bzip2Members Bzip2(Stream stored) => new(new BufferedStream(stored, 1 << 16));

#pragma warning disable CA1859 // Naming the library's type in the signature would load it for every compressed file.
    private static Stream Zstd(Stream stored) => new ZstdSharp.DecompressionStream(stored, leaveOpen: false);
#pragma warning restore CA1859

    private static ZipMember Zip(Stream stored, InputFile file)
    {
        var archive = new ZipArchive(stored, ZipArchiveMode.Read);
        if (archive.GetEntry("[Content_Types].xml") is not null || archive.GetEntry("mimetype") is not null)
        {
            throw file.Error("it is a workbook or another office document. Save the sheet as CSV.");
        }

        var entries = archive.Entries
            .Where(entry =>
                entry.Name.Length > 0 && entry.Name[0] != '.' && !entry.FullName.StartsWith("__MACOSX", StringComparison.Ordinal))
            .ToList();
        if (entries.Count != 1)
        {
            throw file.Error($"the zip archive holds {entries.Count} files, not one. Unpack it, and name the graph's file.");
        }

        return entries[0].IsEncrypted
            ? throw file.Error("the zip archive has a password. Unpack it first.")
            : new ZipMember(stored, entries[0]);
    }

    private static InputException Damaged(InputFile file, Exception cause) =>
        file.Error($"the {file.Compression} data is cut short or damaged. Fetch the file again.", cause);

    /// <summary>The decoders throw many kinds of exception at bad data, and all mean the same to the user.</summary>
    private sealed class Guarded(InputFile file, Stream decoder) : ForwardStream(decoder)
    {
        protected override int ReadSome(Span<byte> buffer)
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

    /// <summary>The base library does not compare a zip entry with its checksum.</summary>
    private sealed class ZipMember(Stream stored, ZipArchiveEntry entry) : ForwardStream(entry.Open())
    {
        private readonly Crc32 _checksum = new();

        protected override int ReadSome(Span<byte> buffer)
        {
            int read = Inner.Read(buffer);
            _checksum.Append(buffer[..read]);
            return read > 0 || _checksum.GetCurrentHashAsUInt32() == entry.Crc32
                ? read
                : throw new InvalidDataException("The checksum differs.");
        }

        protected override void Dispose(bool disposing)
        {
            base.Dispose(disposing);
            stored.Dispose();
        }
    }
}
