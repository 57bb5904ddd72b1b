using System.Buffers.Binary;
using System.IO.Hashing;
using Google.Protobuf;

namespace BspGraph.Protocol.Files;

/// <summary>
/// The format of all that the master keeps: a signature with the version, then messages, each behind its length and checksum.
/// </summary>
internal static class RecordFile
{
    private const int FrameBytes = 12;
    private const int MaxRecordBytes = 1 << 30;

    public static byte[] Signature(int version) => [.. "BSPREC"u8, (byte)('0' + version), (byte)'\n'];

    public static byte[] Frame(IMessage message)
    {
        byte[] record = new byte[FrameBytes + message.CalculateSize()];
        var body = record.AsSpan(FrameBytes);
        message.WriteTo(body);
        BinaryPrimitives.WriteInt32LittleEndian(record, body.Length);
        BinaryPrimitives.WriteUInt64LittleEndian(record.AsSpan(4), XxHash3.HashToUInt64(body));
        return record;
    }

    /// <exception cref="InvalidDataException">The file is of another kind or version.</exception>
    public static void ReadSignature(Stream stream, int newestVersion)
    {
        Span<byte> found = stackalloc byte[Signature(1).Length];
        stream.ReadAtLeast(found, found.Length, throwOnEndOfStream: false);
        int version = found[^2] - '0';
        if (version < 1 || version > newestVersion || !found.SequenceEqual(Signature(version)))
        {
            throw new InvalidDataException("It is damaged, or a later release wrote it.");
        }
    }

    /// <summary>The next message, or null at the end of the file.</summary>
    /// <exception cref="InvalidDataException">The record is cut short or damaged.</exception>
    public static T? Read<T>(Stream stream, MessageParser<T> parser)
        where T : class, IMessage<T>
    {
        Span<byte> frame = stackalloc byte[FrameBytes];
        int read = stream.ReadAtLeast(frame, FrameBytes, throwOnEndOfStream: false);
        if (read == 0)
        {
            return null;
        }

        int length = BinaryPrimitives.ReadInt32LittleEndian(frame);
        if (read == FrameBytes && length is >= 0 and <= MaxRecordBytes)
        {
            byte[] body = GC.AllocateUninitializedArray<byte>(length);
            if (stream.ReadAtLeast(body, length, throwOnEndOfStream: false) == length
                && XxHash3.HashToUInt64(body) == BinaryPrimitives.ReadUInt64LittleEndian(frame[4..]))
            {
                return parser.ParseFrom(body);
            }
        }

        throw new InvalidDataException("A record is cut short or damaged.");
    }
}
