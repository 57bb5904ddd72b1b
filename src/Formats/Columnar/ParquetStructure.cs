using System.IO.Hashing;
using BspGraph.Formats.Files;
using Parquet.Meta;

namespace BspGraph.Formats.Columnar;

/// <summary>
/// Checks a Parquet file's sizes before the library sees them. It trusts them all, and given a damaged one it allocates what
/// that says, or reads on at the end of the file forever.
/// </summary>
internal sealed class ParquetStructure(RandomAccessFile file)
{
    /// <summary>The stream for the library.</summary>
    public Stream Stream { get; } = new BufferedStream(new EndGuard(file));

    public void CheckFooter()
    {
        var tail = new byte[8];
        file.Read(Math.Max(0, file.Length - tail.Length), tail);
        if (!tail.AsSpan().EndsWith("PAR1"u8) || BitConverter.ToUInt32(tail) > file.Length - 12)
        {
            throw file.Damaged("it does not end as a Parquet file does");
        }

        Stream.Position = file.Length - tail.Length - BitConverter.ToUInt32(tail);
        new ThriftWalk(file, Stream, file.Length - tail.Length).ReadStruct();
    }

    /// <summary>Checks that a column's pages hold the row group's rows, and match their checksums if they have any.</summary>
    public void CheckColumn(ColumnMetaData? column, long rows)
    {
        // The library reads a row group's column whole.
        long limit = Math.Min(Limits.DeclaredVertices(file.Length), 1 << 28);
        if (rows > limit)
        {
            throw file.Input.Error(
                $"a row group declares {rows} rows, and the limit for this file is {limit}. Write smaller row groups.");
        }

        var header = new ThriftWalk(file, Stream, file.Length);
        long Field(long path) => header.Integers.GetValueOrDefault(path);

        long at = column?.NumValues != rows ? -1
            : column.DictionaryPageOffset is > 0 and long first ? first
            : column.DataPageOffset;
        for (long left = rows; left > 0;)
        {
            Stream.Position = at > 0 && at < file.Length ? at : throw file.Damaged("a column is not what the footer says");
            header.ReadStruct();
            var (unpacked, stored, entries) = (Field(2), Field(3), Field(701));
            long values = Field(501) + Field(801);
            if ((unpacked | stored | entries | values) < 0 || stored > file.Length - Stream.Position || values > left
                || entries > unpacked || unpacked > Math.Min(column!.TotalUncompressedSize, 16 * limit))
            {
                throw file.Damaged("a page has impossible sizes");
            }

            if (header.Integers.TryGetValue(4, out long checksum))
            {
                CheckPage(Stream.Position, (int)stored, (uint)checksum);
            }

            (at, left) = (Stream.Position + stored, left - values);
        }
    }

    private void CheckPage(long offset, int length, uint checksum)
    {
        var page = GC.AllocateUninitializedArray<byte>(length);
        file.Read(offset, page);
        if (Crc32.HashToUInt32(page) != checksum)
        {
            throw file.Damaged("a page does not match its checksum");
        }
    }

    /// <summary>Throws at a read past the end, where a stream would return nothing.</summary>
    private sealed class EndGuard(RandomAccessFile file) : ForwardStream(Null)
    {
        public override bool CanSeek => true;

        public override long Length => file.Length;

        public override long Position { get; set; }

        public override long Seek(long offset, SeekOrigin origin) =>
            Position = offset + origin switch { SeekOrigin.Begin => 0, SeekOrigin.Current => Position, _ => Length };

        public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) =>
            new(Read(buffer.Span));

        protected override int ReadSome(Span<byte> buffer)
        {
            int count = (int)Math.Clamp(Length - Position, 1, buffer.Length);
            file.Read(Position, buffer[..count]);
            Position += count;
            return count;
        }
    }
}
