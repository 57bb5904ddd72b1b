using CsCheck;

namespace BspGraph.Formats.Tests;

internal static class Seeded
{
    /// <summary>Checks the same cases on every run. CsCheck's own seed fixes only the first.</summary>
    public static void Check<T>(this Gen<T> cases, int count, Action<T> assert)
    {
        for (ulong seed = 1; seed <= (ulong)count; seed++)
        {
            cases.Sample(assert, seed: new PCG(1, seed * 0x9E3779B97F4A7C15).ToString(), iter: 1, threads: 1);
        }
    }
}
