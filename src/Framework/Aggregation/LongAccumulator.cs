using System.Numerics;
using System.Runtime.CompilerServices;
using BspGraph.Exchange;

namespace BspGraph.Aggregation;

/// <summary>
/// A fixed-point number wide enough for every double (Kulisch's accumulator). Its digits are 32 bits wide but kept in 64, so that
/// carries can wait.
/// </summary>
internal sealed class LongAccumulator
{
    private const int Digits = 68;
    private const int LeastExponent = -1074;
    private const int AdditionsBetweenCarries = 1 << 29;

    // The cell after the digits counts additions, and padding keeps it off the next object's cache line.
    private readonly long[] _digits = new long[Digits + 16];
    private double _notFinite;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double amount)
    {
        long bits = BitConverter.DoubleToInt64Bits(amount);
        int exponent = (int)(bits >>> 52) & 0x7FF;
        if (exponent == 0x7FF)
        {
            _notFinite += amount;
            return;
        }

        ulong mantissa = ((ulong)bits & ((1UL << 52) - 1)) | (exponent == 0 ? 0 : 1UL << 52);
        int position = Math.Max(exponent, 1) - 1;
        (int digit, int shift, long sign) = (position >> 5, position & 31, (bits >> 63) | 1);
        long[] digits = _digits;
        digits[digit] += sign * (uint)(mantissa << shift);
        digits[digit + 1] += sign * (uint)(mantissa >> (32 - shift));
        digits[digit + 2] += sign * (long)(mantissa >> 32 >> (32 - shift));
        if (++digits[Digits] == AdditionsBetweenCarries)
        {
            Carry();
        }
    }

    public void MoveTo(Batch batch)
    {
        Carry();
        Span<long> digits = _digits.AsSpan(0, Digits);
        (int first, int end) = UsedRange(digits);
        batch.Write(_notFinite);
        batch.Write(first);
        batch.WriteSpan<long>(digits[first..end]);
        Reset();
    }

    public void AddFrom(Batch batch)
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
        Carry();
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

    private void Carry()
    {
        for (int digit = 0; digit < Digits - 1; digit++)
        {
            _digits[digit + 1] += _digits[digit] >> 32;
            _digits[digit] &= uint.MaxValue;
        }

        _digits[Digits] = 0;
    }

    private void Reset()
    {
        Array.Clear(_digits);
        _notFinite = 0;
    }
}
