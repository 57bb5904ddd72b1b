using System.Numerics;
using System.Runtime.CompilerServices;
using BspGraph.Exchange;

namespace BspGraph.Channels;

/// <summary>
/// A fixed-point number wide enough for every double (Kulisch's accumulator). Its digits are 32 bits wide but kept in 64, so that
/// carries can wait.
/// </summary>
internal sealed class LongAccumulator
{
    private const int Digits = 68;
    private const int LeastExponent = -1074;
    private const int NotFinite = 0x7FF;

    private readonly long[] _digits = new long[Digits];

    // An addition goes to the sum of the mantissas with its exponent, and reaches the digits when that sum fills up.
    private readonly long[] _byExponent = new long[NotFinite + 16];
    private double _notFinite;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double amount)
    {
        long bits = BitConverter.DoubleToInt64Bits(amount);
        int exponent = (int)(bits >>> 52) & NotFinite;
        if (exponent == NotFinite)
        {
            _notFinite += amount;
            return;
        }

        long mantissa = (bits & ((1L << 52) - 1)) | ((long)((exponent + NotFinite) >> 11) << 52);
        long sum = _byExponent[exponent] += (mantissa ^ (bits >> 63)) - (bits >> 63);
        if (sum + (1L << 62) < 0)
        {
            Spill(exponent);
            Carry();
        }
    }

    public void MoveTo(LongAccumulator other)
    {
        SpillAll();
        other._notFinite += _notFinite;
        for (int digit = 0; digit < Digits; digit++)
        {
            other._digits[digit] += _digits[digit];
        }

        Reset();
    }

    public void MoveTo(Batch batch)
    {
        SpillAll();
        Span<long> digits = _digits.AsSpan(0, Digits);
        (int first, int end) = UsedRange(digits);
        batch.Write(_notFinite);
        batch.Write(first);
        batch.WriteSpan<long>(digits[first..end]);
        Reset();
    }

    public void AddFrom(BatchReader batch)
    {
        _notFinite += batch.Read<double>();
        int digit = batch.Read<int>();
        foreach (long value in batch.ReadSpan<long>())
        {
            _digits[digit++] += value;
        }
    }

    /// <summary>The sum, rounded to the nearest double. The accumulator starts again from 0.</summary>
    public double TakeSum()
    {
        SpillAll();
        Span<long> digits = _digits.AsSpan(0, Digits);
        bool negative = digits[^1] < 0;
        if (negative)
        {
            foreach (ref long digit in digits)
            {
                digit = -digit;
            }

            Carry();
        }

        double sum = _notFinite != 0 ? _notFinite : negative ? -Round(digits) : Round(digits);
        Reset();
        return double.IsNaN(sum) ? double.NaN : sum;
    }

    private static (int First, int End) UsedRange(ReadOnlySpan<long> digits)
    {
        (int first, int end) = (0, 0);
        for (int digit = 0; digit < digits.Length; digit++)
        {
            (first, end) = digits[digit] == 0 ? (first, end) : (end == 0 ? digit : first, digit + 1);
        }

        return (first, end);
    }

    private static double Round(ReadOnlySpan<long> digits)
    {
        (int first, int end) = UsedRange(digits);
        int top = Math.Max(2, end - 1);
        (ulong high, ulong low) = (((ulong)digits[top] << 32) | (ulong)digits[top - 1], (ulong)digits[top - 2]);
        int exponent = (32 * (top - 1)) + LeastExponent;

        // Fill 63 bits from the top. The lowest one stands for all that is cut off, so that a tie is only ever a true tie.
        int shift = Math.Min(32, BitOperations.LeadingZeroCount(high) - 1);
        (ulong leading, ulong cut) = shift < 0 ? (high >> 1, low | (high & 1))
            : ((high << shift) | (low >> (32 - shift)), (uint)(low << shift));
        bool inexact = cut != 0 || first < top - 2;
        return Math.ScaleB((long)(leading | (inexact ? 1UL : 0)), exponent - shift);
    }

    private void SpillAll()
    {
        for (int exponent = 0; exponent < NotFinite; exponent++)
        {
            if (_byExponent[exponent] != 0)
            {
                Spill(exponent);
            }
        }

        Carry();
    }

    private void Spill(int exponent)
    {
        (long sum, _byExponent[exponent]) = (_byExponent[exponent], 0);
        int position = Math.Max(exponent, 1) - 1;
        (int digit, int shift, long sign, ulong size) = (position >> 5, position & 31, Math.Sign(sum), (ulong)Math.Abs(sum));
        _digits[digit] += sign * (uint)(size << shift);
        _digits[digit + 1] += sign * (uint)(size >> (32 - shift));
        _digits[digit + 2] += sign * (long)(size >> 32 >> (32 - shift));
    }

    private void Carry()
    {
        for (int digit = 0; digit < Digits - 1; digit++)
        {
            _digits[digit + 1] += _digits[digit] >> 32;
            _digits[digit] &= uint.MaxValue;
        }
    }

    private void Reset()
    {
        Array.Clear(_digits);
        _notFinite = 0;
    }
}
