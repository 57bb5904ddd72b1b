using System.Buffers;
using System.Numerics;
using BspGraph.Exchange;
using Grpc.Core;

namespace BspGraph.Protocol.Exchange;

/// <summary>
/// Stands in for the <c>Chunk</c> message on a link. It has the same bytes on the wire, but copies them straight between a batch
/// and gRPC's buffer, and one instance serves all chunks of one direction.
/// </summary>
internal sealed class ChunkCursor
{
    /// <summary>With its headers a chunk fills one pooled 64 KiB buffer. Streams are fastest from 32 to 64 KiB.</summary>
    public const int MaxBytes = (64 << 10) - 16;

    private const byte DataTag = 0x0A;
    private const byte LastTag = 0x10;

    // gRPC gives a deserializer no state, but runs it in the flow of the call that asked for the message.
    private static readonly AsyncLocal<ChunkCursor?> Receiver = new();

    private readonly Lock _gate = new();
    private Batch? _batch;
    private long _sent;
    private bool _closed;

    public static Marshaller<ChunkCursor> Marshaller { get; } = new(
        static (cursor, context) => cursor.Serialize(context),
        static context => Receiver.Value!.Deserialize(context.PayloadAsReadOnlySequence()));

    /// <summary>Whether the batch's last chunk has passed.</summary>
    public bool AtEnd { get; private set; }

    public void BeginSending(Batch batch) => (_batch, _sent, AtEnd) = (batch, 0, false);

    /// <summary>Chunks that the calling async method reads from now on are appended to <paramref name="batch"/>.</summary>
    public void BeginReceiving(Batch batch) => (_batch, AtEnd, Receiver.Value) = (batch, false, this);

    /// <summary>Once this returns, the batch is never touched again, so its memory may be freed.</summary>
    public void Close()
    {
        lock (_gate)
        {
            _closed = true;
        }
    }

    private static uint ReadVarint(ref SequenceReader<byte> reader)
    {
        uint value = 0;
        for (int shift = 0; shift < 35 && reader.TryRead(out byte next); shift += 7)
        {
            value |= (uint)(next & 0x7F) << shift;
            if (next < 0x80)
            {
                return value;
            }
        }

        throw new InvalidDataException("A chunk is malformed.");
    }

    private void Serialize(SerializationContext context)
    {
        lock (_gate)
        {
            ObjectDisposedException.ThrowIf(_closed, this);
            int count = (int)Math.Min(MaxBytes, _batch!.Length - _sent);
            AtEnd = _sent + count == _batch.Length;
            int total = 1 + (BitOperations.Log2((uint)count) / 7) + 1 + count + 2;
            context.SetPayloadLength(total);
            var writer = context.GetBufferWriter();
            var target = writer.GetSpan(total);
            int at = 0;
            target[at++] = DataTag;
            uint rest = (uint)count;
            for (; rest >= 0x80; rest >>= 7)
            {
                target[at++] = (byte)(rest | 0x80);
            }

            target[at++] = (byte)rest;
            _batch.Slice(_sent, count).CopyTo(target[at..]);
            target[at + count] = LastTag;
            target[at + count + 1] = AtEnd ? (byte)1 : (byte)0;
            writer.Advance(total);
            _sent += count;
        }

        context.Complete();
    }

    private ChunkCursor Deserialize(ReadOnlySequence<byte> payload)
    {
        var reader = new SequenceReader<byte>(payload);
        lock (_gate)
        {
            ObjectDisposedException.ThrowIf(_closed, this);
            while (reader.TryRead(out byte tag))
            {
                uint value = ReadVarint(ref reader);
                if (tag == LastTag)
                {
                    AtEnd = value != 0;
                }
                else if (tag == DataTag && value <= reader.Remaining)
                {
                    reader.TryCopyTo(_batch!.Append((int)value));
                    reader.Advance(value);
                }
                else
                {
                    throw new InvalidDataException("A chunk is malformed.");
                }
            }
        }

        return this;
    }
}
