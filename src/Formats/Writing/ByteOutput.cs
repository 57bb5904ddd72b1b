using System.Buffers.Text;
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

    public void Write(long number)
    {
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
