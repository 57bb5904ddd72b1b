namespace BspGraph.Benchmarks;

internal static class Rounds
{
    /// <summary>
    /// Runs each contestant once to warm up, and then all in turn, so that the machine's drift hits them alike. Each round starts
    /// with the next one. Returns the results by contestant.
    /// </summary>
    public static T[][] Interleave<T>(int rounds, params IReadOnlyList<Func<T>> contestants)
    {
        T[][] results = [.. contestants.Select(_ => new T[rounds + 1])];
        for (int round = 0; round <= rounds; round++)
        {
            for (int turn = 0; turn < contestants.Count; turn++)
            {
                int next = (round + turn) % contestants.Count;
                results[next][round] = contestants[next]();
            }
        }

        return Array.ConvertAll(results, all => all[1..]);
    }
}
