using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using BspGraph.Memory;

namespace BspGraph.Exchange;

/// <summary>Packed bytes of any length, written at the end and reused. A <see cref="BatchReader"/> reads them.</summary>
internal sealed class Batch : IDisposable
{
    /// <summary>In a packed number's lowest bits: eight plain bytes follow.</summary>
    public const int Unpacked = 7;

    private const int LongestPacked = 1 + sizeof(long);

    private readonly NativeList<byte> _bytes = new();

    public long Length => _bytes.Count;

    /// <summary>All bytes. They stay in place until the batch is written to.</summary>
    public Bytes All => new(_bytes.Start, Length);

    public Span<byte> Slice(long start, int count) => _bytes.Slice(start, count);

    /// <summary>Adds room for <paramref name="count"/> bytes, for the caller to fill.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<byte> Append(int count) => _bytes.Append(count);

    public void Append(Bytes bytes) => Overwrite(Extend(bytes.Length), bytes);

    /// <summary>Adds room for <paramref name="count"/> bytes, and returns where it starts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Extend(long count)
    {
        long start = Length;
        Reserve(start + count);
        _bytes.Count = start + count;
        return start;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Write<T>(T value)
        where T : unmanaged =>
        Unsafe.WriteUnaligned(ref MemoryMarshal.GetReference(Append(Unsafe.SizeOf<T>())), value);

    /// <summary>Writes a count and the items.</summary>
    public void WriteSpan<T>(ReadOnlySpan<T> items)
        where T : unmanaged => items.CopyTo(AppendSpan<T>(items.Length));

    /// <summary>Writes a count, and adds room for so many items, for the caller to fill.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<T> AppendSpan<T>(int count)
        where T : unmanaged
    {
        Write(count);
        long start = Extend((long)count * Unsafe.SizeOf<T>());
        return _bytes.Start.SpanAs<T>(start, count);
    }

    /// <summary>Fills in a number for which room was left.</summary>
    public void Overwrite(long position, long value) => MemoryMarshal.Write(Slice(position, sizeof(long)), in value);

    public void Overwrite(long position, Bytes bytes) =>
        bytes.Start.CopyTo(_bytes.Start.Slice(position, bytes.Length), bytes.Length);

    /// <summary>
    /// Writes a number in as few bytes as its size needs. The lowest three bits count the bytes, so that neither side loops.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void WritePacked(long value)
    {
        long end = Length;
        Reserve(end + LongestPacked);
        _bytes.Count = Pack(_bytes.Start, end, value);
    }

    /// <summary>Like two calls, with one check for room.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void WritePacked(long first, long second)
    {
        long end = Length;
        Reserve(end + (2 * LongestPacked));
        Cursor<byte> bytes = _bytes.Start;
        _bytes.Count = Pack(bytes, Pack(bytes, end, first), second);
    }

    /// <summary>Makes room for that many bytes in all, so that nothing moves while the batch grows to them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Reserve(long length) => _bytes.Reserve(length);

    /// <summary>Cuts the batch back to its first <paramref name="length"/> bytes.</summary>
    public void Truncate(long length) => _bytes.Count = length;

    public void Clear() => _bytes.Clear();

    /// <summary>Empties the batch and returns its memory.</summary>
    public void Release() => _bytes.Release();

    public void Dispose() => _bytes.Dispose();

    /// <summary>Moves the sign to the lowest bit, so that small numbers of either sign are short.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Fold(long value) => (ulong)((value << 1) ^ (value >> 63));

    /// <summary>Returns where the number ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Pack(Cursor<byte> bytes, long at, long value)
    {
        ulong folded = Fold(value);
        int extra = (BitOperations.Log2(folded) + 3) >> 3;
        if (extra >= Unpacked)
        {
            bytes[at] = Unpacked;
            Unsafe.WriteUnaligned(ref bytes[at + 1], value);
            return at + LongestPacked;
        }

        Unsafe.WriteUnaligned(ref bytes[at], (folded << 3) | (uint)extra);
        return at + extra + 1;
    }
}

/// <summary>A stretch of a batch.</summary>
internal readonly record struct Bytes(Cursor<byte> Start, long Length)
{
    public Bytes Slice(long start, long length) => new(Start.Slice(start, length), length);

    public ReadOnlySpan<T> As<T>()
        where T : unmanaged => Start.SpanAs<T>(0, checked((int)(Length / Unsafe.SizeOf<T>())));
}
