using BspGraph.Exchange;

namespace BspGraph.Levels;

/// <summary>Edge weights as integers, so that a contracted edge weighs the same in whatever order its parts are added.</summary>
internal interface IWeightSums<TSum>
{
    TSum From(double weight);

    // Not an operator: generic arithmetic is not compiled ahead of time.
    TSum Add(TSum left, TSum right);

    double ToWeight(TSum sum);

    /// <summary>The bytes that the widest of the sums needs.</summary>
    int WidthOf(ReadOnlySpan<TSum> sums);

    /// <summary>The sum that was written whole, of which only so many bytes are left.</summary>
    TSum Cut(TSum sum, int width);
}

/// <summary>A type of our own, since generic code over a primitive one is precompiled without inlining.</summary>
internal readonly record struct WholeSum(long Value);

/// <summary>For whole weights whose total fits.</summary>
internal readonly struct WholeSums : IWeightSums<WholeSum>
{
    public WholeSum From(double weight) => new((long)weight);

    public WholeSum Add(WholeSum left, WholeSum right) => new(left.Value + right.Value);

    public double ToWeight(WholeSum sum) => sum.Value;

    public int WidthOf(ReadOnlySpan<WholeSum> sums)
    {
        long bits = 0;
        foreach (WholeSum sum in sums)
        {
            bits |= sum.Value;
        }

        return Widths.Of(bits);
    }

    public WholeSum Cut(WholeSum sum, int width) => new(Widths.Cut(sum.Value, width));
}

/// <summary>128-bit fixed point: with a billion edges, a weight 10^24 times below the heaviest still keeps 15 bits.</summary>
/// <param name="boundExponent">No sum exceeds 2 to this power.</param>
internal readonly struct FixedPointSums(int boundExponent) : IWeightSums<Int128>
{
    private readonly int _shift = 126 - boundExponent;

    public Int128 From(double weight) => (Int128)Math.ScaleB(weight, _shift);

    public Int128 Add(Int128 left, Int128 right) => left + right;

    public double ToWeight(Int128 sum) => Math.ScaleB((double)sum, -_shift);

    public int WidthOf(ReadOnlySpan<Int128> sums) => 2 * sizeof(long);

    public Int128 Cut(Int128 sum, int width) => sum;
}
