using CsCheck;

namespace BspGraph.Tests;

/// <summary>Checks a property on the same cases in every run. CsCheck's own seed fixes only the first.</summary>
internal static class Seeded
{
    public static void Check<T>(this Gen<T> cases, int count, Action<T> assert)
    {
        foreach (string seed in Seeds(count))
        {
            cases.Sample(assert, seed: seed, iter: 1, threads: 1);
        }
    }

    public static void Check<T1, T2>(this Gen<(T1, T2)> cases, int count, Action<T1, T2> assert) =>
        cases.Check(count, one => assert(one.Item1, one.Item2));

    public static void Check<T1, T2, T3>(this Gen<(T1, T2, T3)> cases, int count, Action<T1, T2, T3> assert) =>
        cases.Check(count, one => assert(one.Item1, one.Item2, one.Item3));

    public static void Check<T1, T2, T3, T4>(this Gen<(T1, T2, T3, T4)> cases, int count, Action<T1, T2, T3, T4> assert) =>
        cases.Check(count, one => assert(one.Item1, one.Item2, one.Item3, one.Item4));

    public static void Check<T1, T2, T3, T4, T5>(
        this Gen<(T1, T2, T3, T4, T5)> cases, int count, Action<T1, T2, T3, T4, T5> assert) =>
        cases.Check(count, one => assert(one.Item1, one.Item2, one.Item3, one.Item4, one.Item5));

    public static async Task CheckAsync<T>(this Gen<T> cases, int count, Func<T, Task> assert)
    {
        foreach (string seed in Seeds(count))
        {
            await cases.SampleAsync(assert, seed: seed, iter: 1, threads: 1);
        }
    }

    private static IEnumerable<string> Seeds(int count) =>
        Enumerable.Range(1, count).Select(seed => new PCG(1, (ulong)seed * 0x9E3779B97F4A7C15).ToString());
}
