using BspGraph.Tests;
using BspGraph.Threading;
using CsCheck;

namespace BspGraph.Framework.Tests;

public class ThreadTeamTests
{
    private static readonly Gen<(int Threads, int Items)> Shapes =
        Gen.Select(Gen.Int[1, 5], Gen.OneOf(Gen.Int[0, 8], Gen.Int[0, 100_000]));

    [Fact]
    public void SegmentsAndRanges_CoverEachItemOnce() => Shapes.Check(40, (threads, items) =>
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
    });

    [Fact]
    public void Stretches_FollowEachOtherWithoutGaps() => Shapes.Check(20, (threads, items) =>
    {
        using var team = new ThreadTeam(threads);

        int[][] stretches = new int[team.StretchesFor(items)][];
        team.ForStretches(
            items, (stretch, start, end) => stretches[stretch] = [.. Enumerable.Range((int)start, (int)(end - start))]);

        Assert.Equal(Enumerable.Range(0, items), stretches.SelectMany(stretch => stretch));
    });
}
