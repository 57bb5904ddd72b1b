using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using BspGraph.Memory;

namespace BspGraph.Exchange;

/// <summary>Packed bytes for one peer, of any length: written at the end, read from the front, and reused.</summary>
internal sealed class Batch : IDisposable
{
    private const int CopyStep = 1 << 30;
    private const int Unpacked = 7;
    private const int LongestPacked = 1 + sizeof(long);
    private readonly NativeList<byte> _bytes = new();

    public long Length => _bytes.Count;

    /// <summary>Where the next read starts.</summary>
    public long Position { get; set; }

    public bool HasMore => Position < Length;

    public Span<byte> Slice(long start, int count) => _bytes.Slice(start, count);

    /// <summary>Adds room for <paramref name="count"/> bytes, for the caller to fill.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<byte> Append(int count) => _bytes.Append(count);

    public void Append(Batch source, long start, long count)
    {
        for (long done = 0; done < count; done += CopyStep)
        {
            _bytes.AddRange(source.Slice(start + done, (int)Math.Min(CopyStep, count - done)));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Write<T>(T value)
        where T : unmanaged =>
        Unsafe.WriteUnaligned(ref MemoryMarshal.GetReference(Append(Unsafe.SizeOf<T>())), value);

    /// <summary>Writes a count and the items.</summary>
    public void WriteSpan<T>(ReadOnlySpan<T> items)
        where T : unmanaged
    {
        Write(items.Length);
        _bytes.AddRange(MemoryMarshal.AsBytes(items));
    }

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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long ReadPacked()
    {
        long at = Position;
        ulong word = at + sizeof(ulong) <= Length ? Unsafe.ReadUnaligned<ulong>(ref _bytes[at]) : PeekLastBytes();
        int extra = (int)word & 7;
        if (extra == Unpacked)
        {
            return ReadUnpacked();
        }

        Position = at + extra + 1;
        ulong folded = (word & (ulong.MaxValue >> (8 * (Unpacked - extra)))) >> 3;
        return (long)(folded >> 1) ^ -(long)(folded & 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Read<T>()
        where T : unmanaged =>
        Unsafe.ReadUnaligned<T>(ref MemoryMarshal.GetReference(Take(Unsafe.SizeOf<T>())));

    /// <summary>Reads what <see cref="WriteSpan"/> wrote. The span lasts until the batch is written to.</summary>
    public ReadOnlySpan<T> ReadSpan<T>()
        where T : unmanaged =>
        MemoryMarshal.Cast<byte, T>(Take(checked(Read<int>() * Unsafe.SizeOf<T>())));

    /// <summary>Makes room for that many bytes in all, so that nothing moves while the batch grows to them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Reserve(long length) => _bytes.Reserve(length);

    /// <summary>Cuts the batch back to its first <paramref name="length"/> bytes.</summary>
    public void Truncate(long length) => _bytes.Count = length;

    public void Clear() => Position = _bytes.Count = 0;

    /// <summary>Empties the batch and returns its memory.</summary>
    public void Release()
    {
        Position = 0;
        _bytes.Release();
    }

    public void Dispose() => _bytes.Dispose();

    /// <summary>Returns where the number ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Pack(Cursor<byte> bytes, long at, long value)
    {
        ulong folded = (ulong)((value << 1) ^ (value >> 63));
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

    [MethodImpl(MethodImplOptions.NoInlining)]
    private long ReadUnpacked()
    {
        Position++;
        return Read<long>();
    }

    private ulong PeekLastBytes()
    {
        if (!HasMore)
        {
            ThrowCutShort();
        }

        ulong word = 0;
        Slice(Position, (int)(Length - Position)).CopyTo(MemoryMarshal.AsBytes(new Span<ulong>(ref word)));
        return word;
    }

    private static void ThrowCutShort() => throw new InvalidDataException("A batch ends in the middle of a value.");

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<byte> Take(int count)
    {
        long start = Position;
        if (count < 0 || start + count > Length)
        {
            ThrowCutShort();
        }

        Position = start + count;
        return _bytes.Slice(start, count);
    }
}
