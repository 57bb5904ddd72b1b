using System.Buffers.Binary;
using System.Buffers.Text;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace BspGraph.Formats.Writing;

/// <summary>Buffers text and numbers as UTF-8, without allocating.</summary>
internal sealed class ByteOutput(Stream stream)
{
    private const int LongestNumber = 32;

    private readonly byte[] _buffer = GC.AllocateUninitializedArray<byte>(64 << 10);
    private byte[] _encoded = new byte[256];
    private int _length;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Write(char ascii)
    {
        Reserve(1)[0] = (byte)ascii;
        _length++;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Write(long number)
    {
        if ((ulong)number < 100_000_000)
        {
            // Eight digits at once, the first in the lowest byte: split into fours, then pairs, then digits.
            ulong fours = ((uint)number / 10_000) | ((ulong)((uint)number % 10_000) << 32);
            ulong hundreds = ((fours * 10_486) >> 20) & 0x0000007F0000007F;
            ulong pairs = hundreds | ((fours - (100 * hundreds)) << 16);
            ulong tens = ((pairs * 103) >> 10) & 0x000F000F000F000F;
            ulong digits = tens | ((pairs - (10 * tens)) << 8);
            int zeros = BitOperations.TrailingZeroCount(digits | (1UL << 56)) >> 3;
            BinaryPrimitives.WriteUInt64LittleEndian(Reserve(8), (digits | 0x3030303030303030) >> (8 * zeros));
            _length += 8 - zeros;
            return;
        }

        Utf8Formatter.TryFormat(number, Reserve(LongestNumber), out int written);
        _length += written;
    }

    /// <summary>The shortest text that reads back as the same number.</summary>
    public void Write(double number)
    {
        Utf8Formatter.TryFormat(number, Reserve(LongestNumber), out int written);
        _length += written;
    }

    public void Write(string text) => Write(Encode(text));

    public void Write(ReadOnlySpan<byte> text)
    {
        if (text.Length > _buffer.Length)
        {
            Flush();
            stream.Write(text);
            return;
        }

        text.CopyTo(Reserve(text.Length));
        _length += text.Length;
    }

    public void WriteBinary<T>(T value)
        where T : unmanaged
    {
        MemoryMarshal.Write(Reserve(Unsafe.SizeOf<T>()), in value);
        _length += Unsafe.SizeOf<T>();
    }

    /// <summary>The text as UTF-8, valid until the next call.</summary>
    public ReadOnlySpan<byte> Encode(string text)
    {
        if (_encoded.Length < 3 * text.Length)
        {
            _encoded = new byte[3 * text.Length];
        }

        return _encoded.AsSpan(0, Encoding.UTF8.GetBytes(text, _encoded));
    }

    public void Flush()
    {
        stream.Write(_buffer, 0, _length);
        _length = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<byte> Reserve(int bytes)
    {
        if (_buffer.Length - _length < bytes)
        {
            Flush();
        }

        return _buffer.AsSpan(_length);
    }
}
