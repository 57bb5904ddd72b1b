using System.Numerics;

namespace BspGraph.Programs.Generators;

/// <summary>
/// A seeded permutation of the numbers below a count that needs no table, so that an id tells nothing of its vertex.
/// </summary>
internal readonly struct IdScramble
{
    private readonly ulong _count;
    private readonly ulong _mask;
    private readonly int _shift;
    private readonly ulong _offset;
    private readonly ulong _first;
    private readonly ulong _second;

    public IdScramble(long count, long seed)
    {
        var random = new SplitMix(seed, Draw.Ids, 0);
        _count = (ulong)count;
        _mask = BitOperations.RoundUpToPowerOf2(_count) - 1;
        _shift = BitOperations.PopCount(_mask) / 2 + 1;
        (_offset, _first, _second) = (random.Next(), random.Next() | 1, random.Next() | 1);
    }

    public long this[long index]
    {
        get
        {
            // Each step permutes the numbers up to the mask. Repeating until the value is in range permutes those in range.
            ulong value = (ulong)index;
            do
            {
                value = ((value + _offset) * _first) & _mask;
                value = ((value ^ (value >> _shift)) * _second) & _mask;
                value = ((value ^ (value >> _shift)) * _first) & _mask;
                value ^= value >> _shift;
            }
            while (value >= _count);

            return (long)value;
        }
    }
}
