using BspGraph.Tests;

namespace BspGraph.Framework.Tests;

public class MessageTests
{
    [Fact]
    public void CombinedMessageEqualToZero_StillWakesTheVertex() => Assert.Equal(
        [0, 0, 1000],
        Runs.Everywhere(Runs.Parse("0 2, 1 2"), () => new Script(
            (_, master) => master.RunUntilHalted(vertex =>
            {
                if (vertex is { Superstep: 0, Id: < 2 })
                {
                    vertex.SendToNeighbors((2 * vertex.Id) - 1);
                }

                vertex.Value = (1000 * vertex.Messages.Length) + Script.Total(vertex.Messages);
                vertex.VoteToHalt();
            }),
            Combiners.Sum<long>())).Integers());

    // The share of senders decides whether messages are pushed or pulled, and how recipients are woken.
    [Theory]
    [InlineData(1, false)]
    [InlineData(1, true)]
    [InlineData(11, false)]
    [InlineData(97, true)]
    public void EveryKindOfSend_ArrivesOnce(int oneIn, bool combined) => SerialGraph.ForMany(graph =>
    {
        long[] ids = graph.Ids;
        bool Sends(long id) => (Array.BinarySearch(ids, id) + 1) % oneIn == 0;
        long Far(long id) => ids[Array.BinarySearch(ids, id) * 5 % ids.Length];
        Outcome outcome = Runs.Everywhere(graph.Source, () => new Script(
            (_, master) => master.RunUntilHalted(vertex =>
            {
                vertex.Value += Script.Total(vertex.Messages);
                vertex.VoteToHalt();
                if (vertex.Superstep == 0 && Sends(vertex.Id))
                {
                    vertex.SendToNeighbors(1);
                    vertex.SendToNeighbors(1_000);
                    vertex.Send(Far(vertex.Id), 1_000_000);
                    foreach (Edge edge in vertex.InEdges)
                    {
                        vertex.Send(edge, 1_000_000_000);
                    }
                }
            }),
            combined ? Combiners.Sum<long>() : null));

        var arcs = graph.Arcs;
        Assert.Equal(
            ids.Select(id => (1_001L * arcs.Count(arc => arc.To == id && Sends(arc.From)))
                + (1_000_000L * ids.Count(sender => Sends(sender) && Far(sender) == id))
                + (1_000_000_000L * arcs.Count(arc => arc.From == id && Sends(arc.To)))),
            outcome.Integers());
    });

    [Fact]
    public void MessageToNoVertex_FailsTheRun() => Assert.Contains(
        "sent to 9, which is no vertex",
        Assert.Throws<ProgramException>(() => Runs.Run(
            Runs.Parse("0 1"), () => new Script((_, master) => master.RunSuperstep(vertex => vertex.Send(9, 1))), new(2)))
                .Message,
        StringComparison.Ordinal);

    [Fact]
    public void Request_ReadsTheValueThatItsSuperstepLeft() => Assert.Equal(
        [20, 30, -1, -1],
        Runs.Everywhere(Runs.Parse("0, 1, 2, 3"), () => new Script((_, master) => master.RunUntilHalted(vertex =>
        {
            vertex.VoteToHalt();
            if (vertex.Superstep == 0)
            {
                vertex.Request(vertex.Id + 2);
                vertex.Value = 10 * vertex.Id;
            }
            else
            {
                vertex.Value = vertex.TryGetResponse(vertex.Id + 2, out long value) ? value : -1;
            }
        }))).Integers());

    [Fact]
    public void Lists_ReachNeighboursAndRecipientsInOrder() => Assert.Equal(
        [333_1_22, 0, 0, 0],
        Runs.Everywhere(Runs.Parse("0, 1 2, 2 3, 3 1", directed: true), () => new Script((program, master) =>
        {
            master.RunSuperstep(vertex => program.Lists.Set(vertex, (int)vertex.Id).Fill(vertex.Id));
            master.RunSuperstep(vertex =>
            {
                foreach (Edge edge in vertex.InEdges)
                {
                    program.Letters.Send(vertex, 0, program.Lists[edge]);
                }

                vertex.VoteToHalt();
            });
            master.RunSuperstep(vertex =>
            {
                foreach (ReadOnlySpan<long> letter in program.Letters.Read(vertex))
                {
                    foreach (long item in letter)
                    {
                        vertex.Value = (10 * vertex.Value) + item;
                    }
                }
            });
        })).Integers());
}
