using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;
using Method = ICSharpCode.SharpZipLib.Zip.CompressionMethod;

namespace BspGraph.Formats.Files;

/// <summary>The files in a zip archive.</summary>
internal static class ZipMembers
{
    private const int FirstName = 30;

    /// <summary>Whether the archive starts with a NumPy array, which makes it a format and not a wrapping.</summary>
    public static bool HoldsArrays(ReadOnlySpan<byte> head) => head is [(byte)'P', (byte)'K', 3, 4, ..] && head.Length > FirstName
        && FirstName + BinaryPrimitives.ReadUInt16LittleEndian(head[26..]) is var end && end <= head.Length
        && head[FirstName..end].EndsWith(".npy"u8);

    /// <summary>Opens the archive's one file. The stream owns <paramref name="stored"/>.</summary>
    public static Stream OpenOnly(Stream stored, InputFile file)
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
        return entries.Count == 1
            ? Open(stored, entries[0], file)
            : throw file.Error($"the zip archive holds {entries.Count} files, not one. Unpack it, and name the graph's file.");
    }

    /// <returns>Null if the archive has no file of that name.</returns>
    public static Stream? OpenNamed(InputFile file, string name)
    {
        var stored = file.OpenStored();
        Stream? member = null;
        try
        {
            member = new ZipArchive(stored, ZipArchiveMode.Read).GetEntry(name) is { } entry ? Open(stored, entry, file) : null;
            return member is null ? null : Decompression.Guard(file, member);
        }
        catch (Exception error) when (error is not InputException)
        {
            throw Decompression.Damaged(file, error);
        }
        finally
        {
            if (member is null)
            {
                stored.Dispose();
            }
        }
    }

    private static Checked Open(Stream stored, ZipArchiveEntry entry, InputFile file)
    {
        try
        {
            return entry.IsEncrypted
                ? throw file.Error("the zip archive has a password. Unpack it first.")
                : new Checked(stored, entry);
        }
        catch (InvalidDataException)
        {
            RefuseOtherMethod(stored, entry.FullName, file);
            throw;
        }
    }

    /// <summary>The base library calls a method that it lacks bad data, and does not tell which it is.</summary>
    private static void RefuseOtherMethod(Stream stored, string name, InputFile file)
    {
        using var archive = new ICSharpCode.SharpZipLib.Zip.ZipFile(stored, leaveOpen: true);
        if (archive.GetEntry(name)?.CompressionMethod is { } method
            and not (Method.Stored or Method.Deflated or Method.Deflate64))
        {
            string named = (int)method switch { 93 => "Zstandard", 95 => "XZ", _ => method.ToString() };
            throw file.Error($"the zip archive is packed with the method {named}, and only Deflate is read. Unpack it first.");
        }
    }

    /// <summary>The base library does not compare an entry with its checksum.</summary>
    private sealed class Checked(Stream stored, ZipArchiveEntry entry) : ForwardStream(entry.Open())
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
