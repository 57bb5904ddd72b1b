using BspGraph.Formats.Files;

namespace BspGraph.Formats.Columnar;

/// <summary>
/// Checks the metadata of an Arrow file before the library sees it, and counts each batch's rows. The library trusts every length
/// and follows a schema to any depth, so a damaged file would end the process. The numbers are the fields' in Arrow's schema
/// files.
/// </summary>
internal sealed class ArrowOutline(RandomAccessFile file)
{
    private const int SchemaMessage = 1, DictionaryMessage = 2, BatchMessage = 3, TimestampType = 10, UnionType = 14;
    private const int Dictionaries = 2, Batches = 3, BlockBytes = 24;

    private readonly List<long> _rows = [];
    private int _fields;

    public List<long> WalkFile()
    {
        byte[] tail = Read(file.Length - 10, 10);
        int length = tail.AsSpan().EndsWith("ARROW1"u8) ? BitConverter.ToInt32(tail) : throw Damaged();
        var footer = FlatTable.Root(Read(file.Length - 10 - length, length));
        CheckSchema(footer.Table(1));
        foreach (int blocks in (int[])[Dictionaries, Batches])
        {
            foreach (int block in footer.Items(blocks, BlockBytes))
            {
                int before = _rows.Count;
                WalkMessage(footer.LongAt(block));
                if (_rows.Count - before != (blocks == Batches ? 1 : 0))
                {
                    throw Damaged();
                }
            }
        }

        return _rows;
    }

    /// <summary>The end mark is optional, but without it a stream that is cut between batches would pass.</summary>
    public List<long> WalkStream()
    {
        for (long? at = 0; at is not null;)
        {
            at = WalkMessage(at.Value);
        }

        return _rows;
    }

    /// <returns>Where the next message starts, or null at the end mark.</returns>
    private long? WalkMessage(long at)
    {
        file.Input.Opening.Cancellation.ThrowIfCancellationRequested();
        at += BitConverter.ToInt32(Read(at, 4)) == -1 ? 4 : 0;
        int length = BitConverter.ToInt32(Read(at, 4));
        if (length == 0)
        {
            return null;
        }

        var message = FlatTable.Root(Read(at + 4, length));
        var (kind, header, body) = (message.Byte(1), message.Table(2), message.Long(3));
        if (kind == SchemaMessage)
        {
            CheckSchema(header);
        }
        else
        {
            var batch = kind == BatchMessage ? header : kind == DictionaryMessage ? header.Table(1) : throw Damaged();
            int buffers = batch.Items(2, 16).Count();
            if (batch.Items(1, 16).Any(node => (ulong)batch.LongAt(node) > int.MaxValue)
                || batch.Items(4, 8).Any(count => (ulong)batch.LongAt(count) > (ulong)buffers))
            {
                throw Damaged();
            }

            _rows.AddRange(kind == BatchMessage ? [batch.Long(0)] : []);
        }

        return (ulong)body <= (ulong)file.Length ? at + 4 + length + body : throw Damaged();
    }

    private void CheckSchema(FlatTable schema)
    {
        if (schema.Byte(0) != 0)
        {
            throw file.Input.Error("it is big-endian Arrow, which is not read. Write it as Parquet.");
        }

        CheckFields(schema, children: 1, metadata: 2, depth: 0);
    }

    private void CheckFields(FlatTable parent, int children, int metadata, int depth)
    {
        foreach (var entry in parent.Tables(metadata))
        {
            entry.CheckString(0);
            entry.CheckString(1);
        }

        foreach (var field in parent.Tables(children))
        {
            field.CheckString(0);
            if (field.Byte(2) is TimestampType or UnionType)
            {
                field.Table(3).CheckString(1);
            }

            bool bounded = depth < Limits.Nesting && ++_fields < 1 << 20;
            CheckFields(field, children: 5, metadata: 6, bounded ? depth + 1 : throw Damaged());
        }
    }

    private byte[] Read(long offset, int length)
    {
        var bytes = new byte[offset >= 0 && length >= 0 && length <= file.Length - offset ? length : throw Damaged()];
        file.Read(offset, bytes);
        return bytes;
    }

    private InputException Damaged() => file.Damaged("its Arrow metadata is not well formed");
}
