using System.IO.Hashing;
using System.Runtime.InteropServices;
using BspGraph.Exchange;

namespace BspGraph.Checkpoints;

/// <summary>
/// One rank's state on disk: a header with the format's version, the run's identity and a checksum, then the state.
/// </summary>
internal static class CheckpointFile
{
    public const string Unfinished = ".partial";

    /// <summary>"BSPGCKPT".</summary>
    private const ulong Magic = 0x54504B4347505342;
    private const long Version = 3;
    private const int Step = 1 << 24;

    /// <summary>The file appears whole or not at all.</summary>
    public static void Write(string path, ulong identity, Batch state)
    {
        string partial = $"{path}.{Guid.NewGuid():N}{Unfinished}";
        try
        {
            using (var file = new FileStream(partial, FileMode.CreateNew, FileAccess.Write, FileShare.None, bufferSize: 0))
            {
                file.Write(MemoryMarshal.AsBytes([new Header(Magic, Version, identity, state.Length, ChecksumOf(state))]));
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

    /// <summary>Reads the state, and returns null; or returns why the file cannot be used.</summary>
    public static string? TryRead(string path, ulong identity, Batch state)
    {
        state.Clear();
        try
        {
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read, bufferSize: 0);
            Header header = default;
            file.ReadExactly(MemoryMarshal.AsBytes(new Span<Header>(ref header)));
            if (header.Magic != Magic || header.Length != file.Length - file.Position)
            {
                return "is damaged";
            }

            if (header.Version != Version)
            {
                return $"has format version {header.Version}, and this release reads version {Version}";
            }

            while (state.Length < header.Length)
            {
                file.ReadExactly(state.Append((int)Math.Min(Step, header.Length - state.Length)));
            }

            return header.Checksum != ChecksumOf(state) ? "is damaged"
                : header.Identity != identity ? "belongs to another graph, program or partition"
                : null;
        }
        catch (Exception failure) when (IsDiskTrouble(failure))
        {
            return failure is EndOfStreamException ? "is damaged" : $"cannot be read ({failure.Message})";
        }
    }

    public static bool IsDiskTrouble(Exception failure) => failure is IOException or UnauthorizedAccessException;

    private static ulong ChecksumOf(Batch state)
    {
        var hash = new XxHash3();
        for (long start = 0; start < state.Length; start += Step)
        {
            hash.Append(state.Slice(start, (int)Math.Min(Step, state.Length - start)));
        }

        return hash.GetCurrentHashAsUInt64();
    }

    private readonly record struct Header(ulong Magic, long Version, ulong Identity, long Length, ulong Checksum);
}
