using System.Runtime.InteropServices;

namespace BspGraph.Loading;

/// <summary>Numbers text ids in the order in which they first appear.</summary>
internal sealed class NameTable
{
    private readonly Dictionary<byte[], int>.AlternateLookup<ReadOnlySpan<byte>> _numbers =
        new Dictionary<byte[], int>(Utf8Order.Instance).GetAlternateLookup<ReadOnlySpan<byte>>();

    public int Count => _numbers.Dictionary.Count;

    public int NumberOf(ReadOnlySpan<byte> name)
    {
        ref int number = ref CollectionsMarshal.GetValueRefOrAddDefault(_numbers, name, out bool known);
        return known ? number : number = Count - 1;
    }

    /// <summary>The names by number.</summary>
    public byte[][] ToArray()
    {
        byte[][] names = new byte[Count][];
        foreach ((byte[] name, int number) in _numbers.Dictionary)
        {
            names[number] = name;
        }

        return names;
    }
}

/// <summary>Text order: by UTF-8 bytes, which is by code point.</summary>
internal sealed class Utf8Order
    : IComparer<byte[]>, IEqualityComparer<byte[]>, IAlternateEqualityComparer<ReadOnlySpan<byte>, byte[]>
{
    public static Utf8Order Instance { get; } = new();

    public int Compare(byte[]? x, byte[]? y) => x.AsSpan().SequenceCompareTo(y);

    public bool Equals(byte[]? x, byte[]? y) => x.AsSpan().SequenceEqual(y);

    public bool Equals(ReadOnlySpan<byte> alternate, byte[] other) => alternate.SequenceEqual(other);

    public int GetHashCode(byte[] obj) => GetHashCode(obj.AsSpan());

    public int GetHashCode(ReadOnlySpan<byte> alternate)
    {
        HashCode hash = default;
        hash.AddBytes(alternate);
        return hash.ToHashCode();
    }

    public byte[] Create(ReadOnlySpan<byte> alternate) => alternate.ToArray();
}
