using System.Runtime.CompilerServices;
using BspGraph.Memory;

namespace BspGraph.Exchange;

/// <summary>Reads what was written to a <see cref="Batch"/>, from the front.</summary>
internal class BatchReader
{
    private Cursor<byte> _bytes;
    private long _end;
    private PaddedCounter _position;

    public BatchReader(Bytes bytes = default) => Open(bytes);

    public bool HasMore => _position.Value < _end;

    /// <summary>What has not been read, to come back to.</summary>
    public Bytes Rest => new(_bytes.Slice(_position.Value, _end - _position.Value), _end - _position.Value);

    public void Open(Bytes bytes) => (_bytes, _end, _position.Value) = (bytes.Start, bytes.Length, 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long ReadPacked()
    {
        long at = _position.Value;
        if (at >= _end)
        {
            ThrowCutShort();
        }

        // A whole word is read, which at worst reaches into the slack after the batch's memory.
        ulong word = Unsafe.ReadUnaligned<ulong>(ref _bytes[at]);
        int extra = (int)word & 7;
        if (extra == Batch.Unpacked || at + extra >= _end)
        {
            return ReadUnpacked();
        }

        _position.Value = at + extra + 1;
        return Unfold((ulong)Widths.Cut((long)word, extra + 1) >> 3);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Read<T>()
        where T : unmanaged =>
        Unsafe.ReadUnaligned<T>(ref _bytes[Skip(Unsafe.SizeOf<T>())]);

    /// <summary>Reads what <see cref="Batch.WriteSpan"/> wrote. The span lasts until the batch is written to.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<T> ReadSpan<T>()
        where T : unmanaged
    {
        int count = Read<int>();
        return _bytes.SpanAs<T>(Skip((long)count * Unsafe.SizeOf<T>()), count);
    }

    public Bytes ReadBytes(long count) => new(_bytes.Slice(Skip(count), count), count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Unfold(ulong folded) => (long)(folded >> 1) ^ -(long)(folded & 1);

    private static void ThrowCutShort() => throw new InvalidDataException("A batch ends in the middle of a value.");

    [MethodImpl(MethodImplOptions.NoInlining)]
    private long ReadUnpacked()
    {
        Skip(1);
        return Read<long>();
    }

    /// <summary>Returns where the skipped bytes start.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Skip(long count)
    {
        long start = _position.Value;
        if ((ulong)count > (ulong)(_end - start))
        {
            ThrowCutShort();
        }

        _position.Value = start + count;
        return start;
    }
}
