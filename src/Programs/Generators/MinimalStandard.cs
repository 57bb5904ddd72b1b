using System.Numerics;

namespace BspGraph.Programs.Generators;

/// <summary>Park and Miller's stream x ← 16807 x mod (2³¹ − 1), entered at any position in logarithmic time.</summary>
internal struct MinimalStandard(long seed, long position)
{
    private const long Multiplier = 16807;
    private const long Modulus = int.MaxValue;

    private long _state = FirstState(seed) * (long)BigInteger.ModPow(Multiplier, position, Modulus) % Modulus;

    public long Next() => _state = _state * Multiplier % Modulus;

    public double NextFraction() => (double)Next() / Modulus;

    // A seed from 1 to 2³¹ − 2 is the state itself. Others wrap round, since the state 0 would stay 0.
    private static long FirstState(long seed) => 1 + (long)(unchecked((ulong)seed - 1) % (Modulus - 1));
}
