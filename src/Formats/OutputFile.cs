using System.IO.Compression;
using System.Runtime.CompilerServices;
using BspGraph.Formats.Files;

namespace BspGraph.Formats;

/// <summary>Writes a file whole or not at all: beside its place under another name, and then moved there.</summary>
internal static class OutputFile
{
    /// <summary>Fails now for a path that <see cref="Write"/> would fail for after the work is done.</summary>
    public static void Check(string path)
    {
        if (path == "-" || IsDevice(path))
        {
            return;
        }

        string target = Resolve(path);
        if (!File.Exists(target))
        {
            using var probe = CreateBeside(path, target);
            File.Delete(probe.Name);
        }
    }

    /// <summary><c>-</c> is standard output. A name that ends in <c>.gz</c> or <c>.zst</c> is compressed.</summary>
    public static void Write(string path, Action<Stream> write)
    {
        if (path is "-" or "/dev/stdout")
        {
            using var output = Console.OpenStandardOutput();
            write(output);
            return;
        }

        string target = IsDevice(path) ? path : Resolve(path);
        using (var existing = File.Exists(target) ? Open(path, target, FileMode.Open) : null)
        {
            // A device or a pipe cannot be replaced, only written to.
            if (existing is not null && (IsDevice(target) || !existing.CanSeek))
            {
                if (existing.CanSeek)
                {
                    existing.Seek(0, SeekOrigin.End);
                }

                Compress(path, existing, write);
                return;
            }
        }

        var draft = CreateBeside(path, target);
        try
        {
            using (draft)
            {
                if (!OperatingSystem.IsWindows() && File.Exists(target))
                {
                    File.SetUnixFileMode(draft.SafeFileHandle, File.GetUnixFileMode(target));
                }

                Compress(path, draft, write);
            }

            File.Move(draft.Name, target, overwrite: true);
        }
        catch
        {
            File.Delete(draft.Name);
            throw;
        }
    }

    private static bool IsDevice(string path) =>
        (path.StartsWith("/dev/", StringComparison.Ordinal) && !path.StartsWith("/dev/shm/", StringComparison.Ordinal))
        || path.StartsWith("/proc/", StringComparison.Ordinal);

    /// <summary>Follows a link, so that the file behind it is replaced and the link stays.</summary>
    private static string Resolve(string path)
    {
        if (path == "" || Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
        {
            throw new InputException($"'{path}' is not a file's name. Name the file to write.");
        }

        if (FileNames.CompressionExtension(path) is ".bz2" or ".zip" or ".xz")
        {
            throw new InputException($"{path}: that compression is not written. End the name in .gz or .zst.");
        }

        var file = new FileInfo(path);
        return (file.LinkTarget is null ? file : file.ResolveLinkTarget(returnFinalTarget: true) ?? file).FullName;
    }

    private static FileStream CreateBeside(string path, string target) =>
        Open(path, Path.Combine(Path.GetDirectoryName(target)!, $".bspgraph-{Path.GetRandomFileName()}.tmp"), FileMode.CreateNew);

    private static FileStream Open(string path, string file, FileMode mode)
    {
        try
        {
            return new FileStream(file, mode, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
        }
        catch (DirectoryNotFoundException error)
        {
            throw new InputException($"{path}: its folder does not exist. Create it, or choose another path.", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            string reason = error is IOException ? error.Message : "Permission is denied.";
            throw new InputException($"{path}: it cannot be written. {reason} Choose another path.", error);
        }
    }

    private static void Compress(string path, Stream file, Action<Stream> write)
    {
        string extension = FileNames.CompressionExtension(path);
        using var compressor = extension == "" ? null : extension == ".gz" ? Gzip(file) : Zstd(file);
        write(compressor ?? file);
    }

#pragma warning disable CA1859 // Naming a compressor's type in the signature would load its library for every file.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Stream Gzip(Stream file) => new GZipStream(file, CompressionLevel.Optimal, leaveOpen: true);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Stream Zstd(Stream file)
    {
        var compressor = new ZstdSharp.CompressionStream(file);
        compressor.SetParameter(ZstdSharp.Unsafe.ZSTD_cParameter.ZSTD_c_checksumFlag, 1);
        return compressor;
    }
#pragma warning restore CA1859
}
