using BspGraph.Exchange;

namespace BspGraph.Framework.Tests.Exchange;

public sealed class GridTests
{
    [Fact]
    public void EveryRank_HearsEveryOtherOnceWithinTwoHops()
    {
        for (int ranks = 2; ranks <= 200; ranks++)
        {
            var grid = new Grid(ranks);
            int[] all = [.. Enumerable.Range(0, ranks)];
            int[][] secondHops = Array.ConvertAll(all, relay => Array.FindAll(all, rank => grid.IsSecondHop(relay, rank)));
            foreach (int origin in all)
            {
                int[] relays = [origin, .. all.Where(relay => grid.IsFirstHop(origin, relay))];
                int[] reached = [.. relays, .. relays.SelectMany(relay => secondHops[relay])];

                Assert.True(reached.Order().SequenceEqual(all), $"Rank {origin} of {ranks} does not reach each once.");
                Assert.InRange(all.Count(peer => grid.Links(origin, peer)), 1, Math.Max(7, 2 * Math.Sqrt(ranks)));
            }
        }
    }
}
