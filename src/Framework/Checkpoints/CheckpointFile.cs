using System.IO.Hashing;
using System.Runtime.InteropServices;
using BspGraph.Exchange;

namespace BspGraph.Checkpoints;

/// <summary>
/// One rank's state on disk: a header with the format's version, the run's identity and a checksum, then the fingerprint of the
/// code that wrote it, then the state. Version 3 is the same without the fingerprint.
/// </summary>
internal static class CheckpointFile
{
    public const string Unfinished = ".partial";

    /// <summary>"BSPGCKPT".</summary>
    private const ulong Magic = 0x54504B4347505342;
    private const long Version = 4;
    private const long VersionWithoutCode = 3;
    private const int Step = 1 << 24;

    /// <summary>The file appears whole or not at all.</summary>
    public static void Write(string path, ulong identity, ulong code, Batch state)
    {
        string partial = $"{path}.{Guid.NewGuid():N}{Unfinished}";
        try
        {
            using (var file = new FileStream(partial, FileMode.CreateNew, FileAccess.Write, FileShare.None, bufferSize: 0))
            {
                var header = new Header(Magic, Version, identity, sizeof(ulong) + state.Length, ChecksumOf(code, state));
                file.Write(MemoryMarshal.AsBytes([header]));
                file.Write(MemoryMarshal.AsBytes([code]));
                for (long start = 0; start < state.Length; start += Step)
                {
                    file.Write(state.Slice(start, (int)Math.Min(Step, state.Length - start)));
                }

                file.Flush(flushToDisk: true);
            }

            File.Move(partial, path, overwrite: true);
        }
        finally
        {
            File.Delete(partial);
        }
    }

    /// <summary>Reads the state and which code wrote it, and returns null; or returns why the file cannot be used.</summary>
    public static string? TryRead(string path, ulong identity, Batch state, out ulong code)
    {
        state.Clear();
        code = ProgramCode.Unrecorded;
        try
        {
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read, bufferSize: 0);
            Header header = Read<Header>(file);
            if (header.Magic != Magic || header.Length != file.Length - file.Position)
            {
                return "is damaged";
            }

            if (header.Version is not (Version or VersionWithoutCode))
            {
                return $"has format version {header.Version}, and this release reads {VersionWithoutCode} and {Version}";
            }

            code = header.Version == VersionWithoutCode ? ProgramCode.Unrecorded : Read<ulong>(file);
            long length = file.Length - file.Position;
            while (state.Length < length)
            {
                file.ReadExactly(state.Append((int)Math.Min(Step, length - state.Length)));
            }

            return header.Checksum != ChecksumOf(code, state) ? "is damaged"
                : header.Identity != identity ? "belongs to another graph, program or partition"
                : null;
        }
        catch (Exception failure) when (IsDiskTrouble(failure))
        {
            return failure is EndOfStreamException ? "is damaged" : $"cannot be read ({failure.Message})";
        }
    }

    public static bool IsDiskTrouble(Exception failure) => failure is IOException or UnauthorizedAccessException;

    private static T Read<T>(FileStream file)
        where T : unmanaged
    {
        T value = default;
        file.ReadExactly(MemoryMarshal.AsBytes(new Span<T>(ref value)));
        return value;
    }

    // The code is the seed, so that damage to it is not taken for other code. Version 3 has the seed 0.
    private static ulong ChecksumOf(ulong code, Batch state)
    {
        var hash = new XxHash3((long)code);
        for (long start = 0; start < state.Length; start += Step)
        {
            hash.Append(state.Slice(start, (int)Math.Min(Step, state.Length - start)));
        }

        return hash.GetCurrentHashAsUInt64();
    }

    // The length is of all that follows, in every version: a release checks it before it can say that a version is too new.
    private readonly record struct Header(ulong Magic, long Version, ulong Identity, long Length, ulong Checksum);
}
