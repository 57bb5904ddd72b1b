using BspGraph.Exchange;

namespace BspGraph.Levels;

/// <summary>Edge weights as integers, so that a contracted edge weighs the same in whatever order its parts are added.</summary>
internal interface IWeightSums<TSum>
{
    TSum From(double weight);

    // Not an operator: generic arithmetic is not compiled ahead of time.
    TSum Add(TSum left, TSum right);

    double ToWeight(TSum sum);

    void Write(Batch batch, TSum sum);

    TSum Read(BatchReader batch);
}

/// <summary>A type of our own, since generic code over a primitive one is precompiled without inlining.</summary>
internal readonly record struct WholeSum(long Value);

/// <summary>For whole weights whose total fits.</summary>
internal readonly struct WholeSums : IWeightSums<WholeSum>
{
    public WholeSum From(double weight) => new((long)weight);

    public WholeSum Add(WholeSum left, WholeSum right) => new(left.Value + right.Value);

    public double ToWeight(WholeSum sum) => sum.Value;

    public void Write(Batch batch, WholeSum sum) => batch.WritePacked(sum.Value);

    public WholeSum Read(BatchReader batch) => new(batch.ReadPacked());
}

/// <summary>128-bit fixed point: with a billion edges, a weight 10^24 times below the heaviest still keeps 15 bits.</summary>
/// <param name="boundExponent">No sum exceeds 2 to this power.</param>
internal readonly struct FixedPointSums(int boundExponent) : IWeightSums<Int128>
{
    private readonly int _shift = 126 - boundExponent;

    public Int128 From(double weight) => (Int128)Math.ScaleB(weight, _shift);

    public Int128 Add(Int128 left, Int128 right) => left + right;

    public double ToWeight(Int128 sum) => Math.ScaleB((double)sum, -_shift);

    public void Write(Batch batch, Int128 sum) => batch.Write(sum);

    public Int128 Read(BatchReader batch) => batch.Read<Int128>();
}
