namespace BspGraph.Formats.Columnar;

/// <summary>A table in FlatBuffers' encoding, as Arrow's metadata is. Whatever points outside the buffer throws.</summary>
internal sealed class FlatTable(byte[] buffer, int start)
{
    public static FlatTable Root(byte[] buffer) => new(buffer, BitConverter.ToInt32(buffer));

    public int Byte(int field) => Find(field) is { } at ? buffer[at] : 0;

    public long Long(int field) => Find(field) is { } at ? LongAt(at) : 0;

    public long LongAt(int at) => BitConverter.ToInt64(buffer, at);

    public FlatTable Table(int field) =>
        new(buffer, Follow(Find(field) ?? throw new InvalidDataException("A table is missing.")));

    public IEnumerable<FlatTable> Tables(int field) => Items(field, 4).Select(item => new FlatTable(buffer, Follow(item)));

    public void CheckString(int field) => Items(field, 1);

    /// <summary>Where each item of a vector starts.</summary>
    public IEnumerable<int> Items(int field, int itemBytes)
    {
        if (Find(field) is not { } at)
        {
            return [];
        }

        int first = Follow(at) + 4, count = BitConverter.ToInt32(buffer, first - 4);
        return count >= 0 && count <= (buffer.Length - first) / itemBytes
            ? Enumerable.Range(0, count).Select(item => first + (item * itemBytes))
            : throw new InvalidDataException("A list runs past its end.");
    }

    private int Follow(int at) => at + BitConverter.ToInt32(buffer, at);

    private int? Find(int field)
    {
        int places = start - BitConverter.ToInt32(buffer, start), entry = 4 + (2 * field);
        return entry < BitConverter.ToInt16(buffer, places)
            && BitConverter.ToInt16(buffer, places + entry) is not 0 and var offset
            ? start + offset
            : null;
    }
}
