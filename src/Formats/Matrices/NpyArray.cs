using System.Buffers.Binary;
using System.Text;
using BspGraph.Formats.Files;
using BspGraph.Formats.Text;

namespace BspGraph.Formats.Matrices;

/// <summary>One NumPy array in an <c>.npz</c> archive, read value by value. Its header is a Python dictionary.</summary>
internal sealed class NpyArray : IDisposable
{
    private const int LongestHeader = 1 << 16;

    private readonly Stream _stream;
    private readonly string _name;
    private readonly byte[] _buffer = new byte[1 << 16];
    private readonly char _kind;
    private readonly int _size;
    private readonly bool _bigEndian;
    private int _at;
    private int _filled;

    private NpyArray(Stream stream, string name)
    {
        (_stream, _name) = (stream, name);
        var start = Take(8);
        int length = start is not [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y', var version, _] ? -1
            : version == 1 ? BinaryPrimitives.ReadUInt16LittleEndian(Take(2))
            : BinaryPrimitives.ReadInt32LittleEndian(Take(4));
        string header = Encoding.Latin1.GetString(length is > 0 and < LongestHeader ? Take(length) : throw Damaged());
        string type = Between(header, "'descr': '", '\'');
        (_bigEndian, _kind, _size) = type is [var order, var kind, .. var digits] && int.TryParse(digits, out int size)
            && (kind, size) is ('i' or 'u', 1 or 2 or 4 or 8) or ('f', 2 or 4 or 8) or ('b', 1) or ('S' or 'U', > 0 and < 16)
            ? (order == '>', kind, kind == 'U' ? 4 * size : size)
            : throw new BadLineException($"its array '{name}' holds {Wording.Quote(type)}, and not real numbers. Convert it.");
        Shape = Array.ConvertAll(
            Between(header, "'shape': (", ')').Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries),
            text => long.TryParse(text, out long extent) && extent >= 0 ? extent : throw Damaged());
        if (Shape.Length > 1 && header.Contains("'fortran_order': True", StringComparison.Ordinal))
        {
            throw new BadLineException($"its array '{name}' is in Fortran's order. Save the matrix as CSR.");
        }
    }

    public long[] Shape { get; }

    /// <exception cref="BadLineException">There is none, or it is damaged.</exception>
    public static NpyArray Open(InputFile file, string name)
    {
        var stream = ZipMembers.OpenNamed(file, name + ".npy") ?? throw new BadLineException(
            $"it is a NumPy archive without the array '{name}', so no sparse matrix. Write it with scipy.sparse.save_npz.");
        try
        {
            return new NpyArray(stream, name);
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    public string NextText() => Encoding.Latin1.GetString(Take(_size)).Replace("\0", "", StringComparison.Ordinal);

    public long NextInteger() => _kind switch
    {
        'i' => (long)NextBits() << (64 - (8 * _size)) >> (64 - (8 * _size)),
        'u' or 'b' => (long)NextBits(),
        _ => throw Damaged(),
    };

    public double NextReal() => (_kind, _size) switch
    {
        ('f', 8) => BitConverter.UInt64BitsToDouble(NextBits()),
        ('f', 4) => Numbers.Widen(BitConverter.UInt32BitsToSingle((uint)NextBits())),
        ('f', _) => (double)BitConverter.UInt16BitsToHalf((ushort)NextBits()),
        ('u', _) => NextBits(),
        _ => NextInteger(),
    };

    /// <summary>Reads on to the end, where the archive's checksum is compared.</summary>
    public void Finish() => _stream.CopyTo(Stream.Null);

    public BadLineException Damaged() => new($"its array '{_name}' is cut short or damaged. Write the file again.");

    public void Dispose() => _stream.Dispose();

    private string Between(string header, string key, char end) =>
        header.IndexOf(key, StringComparison.Ordinal) is >= 0 and var at
            && header.IndexOf(end, at + key.Length) is > 0 and var stop
            ? header[(at + key.Length)..stop]
            : throw Damaged();

    private ulong NextBits()
    {
        var bytes = Take(_size);
        ulong bits = 0;
        for (int at = 0; at < bytes.Length; at++)
        {
            bits = (bits << 8) | bytes[_bigEndian ? at : bytes.Length - 1 - at];
        }

        return bits;
    }

    private ReadOnlySpan<byte> Take(int count)
    {
        if (_at + count > _filled)
        {
            _buffer.AsSpan(_at.._filled).CopyTo(_buffer);
            (_filled, _at) = (_filled - _at, 0);
            _filled += _stream.ReadAtLeast(_buffer.AsSpan(_filled), count - _filled, throwOnEndOfStream: false);
        }

        _at += count;
        return _at <= _filled ? _buffer.AsSpan(_at - count, count) : throw Damaged();
    }
}
