using BspGraph.Threading;
using CsCheck;

namespace BspGraph.Framework.Tests;

public class ThreadTeamTests
{
    private static readonly Gen<(int Threads, int Items)> Shapes =
        Gen.Select(Gen.Int[1, 5], Gen.OneOf(Gen.Int[0, 8], Gen.Int[0, 100_000]));

    [Fact]
    public void SegmentsAndRanges_CoverEachItemOnce() => Shapes.Sample(
        (threads, items) =>
        {
            using var team = new ThreadTeam(threads);
            int[] visits = new int[items];

            team.ForSegments(items, (_, item) => Interlocked.Increment(ref visits[item]));
            team.ForRanges(items, (_, start, end) =>
            {
                for (int item = start; item < end; item++)
                {
                    Interlocked.Add(ref visits[item], 100);
                }
            });

            Assert.Equal(items, visits.Count(count => count == 101));
        },
        seed: "0000000000001", iter: 40, threads: 1);

    [Fact]
    public void Stretches_ComeBackInOrderWithoutGaps() => Shapes.Sample(
        (threads, items) =>
        {
            using var team = new ThreadTeam(threads);

            int[][] stretches = team.ForStretches(items, (start, end) => Enumerable.Range(start, end - start).ToArray());

            Assert.InRange(stretches.Length, 1, threads);
            Assert.Equal(Enumerable.Range(0, items), stretches.SelectMany(stretch => stretch));
        },
        seed: "0000000000001", iter: 20, threads: 1);
}
