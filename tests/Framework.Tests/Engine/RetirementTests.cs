using BspGraph.Tests;

namespace BspGraph.Framework.Tests;

public class RetirementTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(8)]
    [InlineData(200)]
    public void RetiredVertex_SleepsThroughMailUntilAllAreWoken(int oneIn) => SerialGraph.ForMany(graph =>
    {
        long[] ids = graph.Ids;
        bool Sends(long id) => Array.BinarySearch(ids, id) % oneIn == 0;
        bool Retires(long id) => Array.BinarySearch(ids, id) % 3 != 0;
        Outcome outcome = Runs.Everywhere(graph.Source, () => new Script((_, master) =>
        {
            master.RunSuperstep(vertex =>
            {
                if (Sends(vertex.Id))
                {
                    vertex.SendToNeighbors(1);
                }

                vertex.VoteToHalt();
                if (Retires(vertex.Id))
                {
                    vertex.Retire();
                }
            });
            master.RunSuperstep(vertex => vertex.Value += 1);
            master.RunOnAll(vertex => vertex.Value += 10);
        }));

        var recipients = graph.Arcs.Where(arc => Sends(arc.From)).Select(arc => arc.To).ToHashSet();
        Assert.Equal(ids.Select(id => recipients.Contains(id) && !Retires(id) ? 11L : 10), outcome.Integers());
    });

    [Theory]
    [InlineData(1, false)]
    [InlineData(8, false)]
    [InlineData(1, true)]
    public void Flood_ReachesOnlyTheSendersNeighbours(int oneIn, bool someRetire) => SerialGraph.ForMany(graph =>
    {
        long[] ids = graph.Ids;
        bool Sends(long id) => Array.BinarySearch(ids, id) % (2 * oneIn) == 0;
        Outcome outcome = Runs.Everywhere(graph.Source, () => new Script(
            (_, master) =>
            {
                master.RunSuperstep(vertex =>
                {
                    if (Sends(vertex.Id))
                    {
                        vertex.SendToNeighbors(5);
                    }
                    else if (someRetire)
                    {
                        vertex.Retire();
                    }
                });
                master.RunOnAll(vertex => vertex.Value = Script.Total(vertex.Messages));
            },
            Combiners.Min<long>()));

        var recipients = graph.Arcs.Where(arc => Sends(arc.From)).Select(arc => arc.To).ToHashSet();
        Assert.Equal(ids.Select(id => recipients.Contains(id) ? 5L : 0), outcome.Integers());
    });
}
