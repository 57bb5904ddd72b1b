using BspGraph.Formats.Files;

namespace BspGraph.Formats.Columnar;

/// <summary>
/// Steps through a struct in Thrift's compact encoding, as Parquet's footer and page headers are, checking its sizes.
/// </summary>
internal sealed class ThriftWalk(RandomAccessFile file, Stream stream, long end)
{
    /// <summary>
    /// The integer fields of the last struct and of those directly in it, as 3 for field 3 and 501 for field 1 of 5.
    /// </summary>
    public Dictionary<long, long> Integers { get; } = [];

    public void ReadStruct()
    {
        Integers.Clear();
        Fields(path: 0, depth: 0);
    }

    private void Fields(long path, int depth)
    {
        for (long id = 0, header; (header = Byte()) != 0;)
        {
            id = header >> 4 == 0 ? Signed() : id + (header >> 4);

            // A boolean field's value is in its type.
            if ((header & 15) is not (1 or 2))
            {
                Value(header & 15, (path * 100) + id, depth + 1);
            }
        }
    }

    private void Value(long type, long path, int depth)
    {
        switch (depth <= Limits.Nesting ? type : 0)
        {
            case 1 or 2 or 3:
                Byte();
                break;
            case 4 or 5 or 6:
                Integers[depth <= 2 ? path : 0] = Signed();
                break;
            case 7 or 8:
                long length = type == 7 ? 8 : Size(Unsigned());
                stream.Position += length;
                break;
            case 9 or 10:
                long header = Byte();
                for (long items = Size(header >> 4 == 15 ? Unsigned() : header >> 4); items > 0; items--)
                {
                    Value(header & 15, 0, depth + 1);
                }

                break;
            case 12:
                Fields(path, depth);
                break;
            default:
                throw Damaged();
        }
    }

    private long Size(long size) => size >= 0 && size <= end - stream.Position ? size : throw Damaged();

    private long Signed()
    {
        long coded = Unsigned();
        return (coded >>> 1) ^ -(coded & 1);
    }

    private long Unsigned()
    {
        long value = 0;
        for (int shift = 0; shift < 70; shift += 7)
        {
            long part = Byte();
            value |= (part & 0x7F) << shift;
            if (part < 0x80)
            {
                return value;
            }
        }

        throw Damaged();
    }

    private long Byte() => stream.Position < end ? stream.ReadByte() : throw Damaged();

    private InputException Damaged() => file.Damaged("its Parquet metadata is not well formed");
}
