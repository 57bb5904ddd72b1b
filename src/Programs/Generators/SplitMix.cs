namespace BspGraph.Programs.Generators;

/// <summary>
/// The SplitMix64 stream (Steele, Lea and Flood, 2014). Each piece of a graph draws from a stream of its own, so that it does not
/// matter who makes the piece.
/// </summary>
internal struct SplitMix(long seed, Draw purpose, long piece)
{
    private const ulong Gamma = 0x9E3779B97F4A7C15;

    private ulong _state = Mix(Mix(Mix((ulong)seed + Gamma) + (ulong)purpose) + (ulong)piece);

    public static ulong Mix(ulong value)
    {
        value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9;
        value = (value ^ (value >> 27)) * 0x94D049BB133111EB;
        return value ^ (value >> 31);
    }

    /// <summary>Maps random bits into the open interval (0, 1).</summary>
    public static double Fraction(ulong bits) => ((long)(bits >> 12) + 0.5) / (1L << 52);

    public ulong Next() => Mix(_state += Gamma);

    public double NextFraction() => Fraction(Next());

    public long Below(long bound) => (long)Math.BigMul(Next(), (ulong)bound, out _);

    public int Below(int bound) => (int)Below((long)bound);

    /// <summary>Rounds up or down at random, so that the mean is <paramref name="value"/>.</summary>
    public long Round(double value) => (long)(value + NextFraction());

    public void Shuffle(Span<int> items)
    {
        for (int last = items.Length - 1; last > 0; last--)
        {
            int other = Below(last + 1);
            (items[last], items[other]) = (items[other], items[last]);
        }
    }
}

/// <summary>What a random stream is for. The values are part of every generated graph, so they never change.</summary>
internal enum Draw
{
    Points = 1,
    Edges = 2,
    Weights = 3,
    Ids = 4,
    Communities = 5,
}
