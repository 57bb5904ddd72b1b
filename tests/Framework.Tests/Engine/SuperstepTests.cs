using BspGraph.Tests;

namespace BspGraph.Framework.Tests;

public class SuperstepTests
{
    [Fact]
    public void LoopWeight_IsThatOfTheEdgeToItself() => SerialGraph.ForMany(graph =>
    {
        Outcome outcome = Runs.Everywhere(graph.Source, () => new Script((_, master) =>
            master.RunSuperstep(vertex => vertex.Value = (long)(4 * vertex.LoopWeight))));

        var loops = graph.Arcs.Where(arc => arc.From == arc.To).ToDictionary(arc => arc.From, arc => arc.Weight);
        Assert.Equal(graph.Ids.Select(id => (long)(4 * loops.GetValueOrDefault(id))), outcome.Integers());
    });

    [Fact]
    public void OneVertexOnFourRanks_CrossesTenThousandBarriers()
    {
        Outcome outcome = Runs.Run(Runs.Parse("5"), () => new Script((_, master) => master.RunUntilHalted(vertex =>
        {
            if (++vertex.Value == 10_000)
            {
                vertex.VoteToHalt();
            }
        })), new(4));

        Assert.Equal(("5\t10000", 10_000, true), (outcome.Text, outcome.Report.Run.Supersteps, outcome.Report.Run.Converged));
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(2, false)]
    [InlineData(3, true)]
    public void SuperstepCap_RunsExactlyThatManyAndTellsTheTruth(int cap, bool converged)
    {
        Outcome outcome = Runs.Run(
            Runs.Parse("0 1"),
            () => new Script((_, master) => master.RunUntilHalted(vertex =>
            {
                if (++vertex.Value == 3)
                {
                    vertex.VoteToHalt();
                }
            })),
            new(2),
            adjustJob: job => job with { Settings = job.Settings with { MaxSupersteps = cap } });

        Assert.Equal([cap, cap], outcome.Integers());
        Assert.Equal((converged, converged ? 0 : 1), (outcome.Report.Run.Converged, outcome.Report.Run.Notes.Count));
    }

    [Fact]
    public void ExceptionAtVertices_NamesTheLeastOfThemAndTheSuperstep() => Assert.All(Layout.Several, layout =>
    {
        var failure = Assert.Throws<ProgramException>(() => Runs.Run(Runs.Parse("ann bob, cy di"), () => new Script((_, master) =>
            master.RunUntilHalted(
                vertex => vertex.Value = vertex is { Superstep: 3, Id: > 0 } ? throw new FormatException("boom") : 0)), layout));

        Assert.Matches(
            @"^The program failed at vertex bob in superstep 3: FormatException: boom \(SuperstepTests.cs, line \d+\)$",
            failure.Message);
    });

    [Fact]
    public void PublishedChange_ReachesAndWakesJustTheOutNeighbours() => SerialGraph.ForMany(graph =>
    {
        long speaker = graph.Ids[^1];
        Outcome outcome = Runs.Everywhere(graph.Source, () => new Script((program, master) => master.RunUntilHalted(vertex =>
        {
            vertex.Value += vertex.Superstep == 0 ? 0 : 100 + Script.Total(program.Published.Gather(vertex));
            program.Published.Publish(vertex, vertex.Id == speaker ? 7 : 0);
            vertex.VoteToHalt();
        })));

        HashSet<long> listeners = [.. graph.Arcs.Where(arc => arc.From == speaker).Select(arc => arc.To)];
        Assert.Equal(graph.Ids.Select(id => listeners.Contains(id) ? 107L : 0), outcome.Integers());
    });

    [Theory]
    [InlineData(0, 16)]
    [InlineData(1000, 1)]
    public void Sweep_GivesEachVertexOneTurn(int gatherLimit, int supersteps)
    {
        SerialGraph graph = SerialGraph.Create(1, 300, directed: false, weighted: false);
        Outcome outcome = Runs.Everywhere(graph.Source, () => new Script((program, master) =>
        {
            master.RunSweep(vertex =>
            {
                vertex.Value++;
                program.Counter.Add(vertex);
            });
            master.Report("turns", program.Counter.Value);
        })
        { Limit = new(gatherLimit, long.MaxValue) });

        Assert.All(outcome.Integers(), turns => Assert.Equal(1, turns));
        Assert.Equal((graph.Ids.Length, supersteps), ((int)outcome.Figure("turns"), (int)outcome.Report.Run.Supersteps));
    }

    [Fact]
    public void RandomNumbers_FollowTheSeedAndNotTheFirstId()
    {
        static long[] Draw(string graph, long seed) => Runs.Everywhere(
            Runs.Parse(graph), () =>
                new Script((_, master) => master.RunSuperstep(vertex => vertex.Value = (long)vertex.Random())), seed).Integers();

        Assert.Equal(Draw("0 1, 1 2", 1), Draw("1 2, 2 3", 1));
        Assert.Equal(6, Draw("0 1, 1 2", 1).Union(Draw("0 1, 1 2", 2)).Count());
    }

    [Fact]
    public void SteadySuperstep_AllocatesNothingPerVertexOrMessage()
    {
        const int Vertices = 20_000;
        using var graph = Graph.FromEdges(Enumerable.Range(0, Vertices).Select(id => ((long)id, (id * 7L + 1) % Vertices)));
        long allocated = 0;
        var script = new Script((program, master) =>
        {
            for (int superstep = 0; superstep < 6; superstep++)
            {
                allocated = GC.GetAllocatedBytesForCurrentThread();
                master.RunSuperstep(vertex =>
                {
                    vertex.Value += vertex.Messages.Length + program.Published.Gather(vertex).Length + 1;
                    vertex.SendToNeighbors(1);
                    vertex.Send((vertex.Id + 5) % Vertices, 1);
                    program.Published.Publish(vertex, vertex.Value);
                    program.Keyed.Add(vertex, program.Labels.Tally(vertex).Own.Label, 1);
                    program.Labels.Publish(vertex, (vertex.Id + vertex.Superstep) % Vertices);
                    program.Sum.Add(vertex, 0.1);
                    program.Greatest.Add(vertex, vertex.Value);
                });
                allocated = GC.GetAllocatedBytesForCurrentThread() - allocated;
            }
        });

        graph.Run(script, new() { Threads = 1 }, TestContext.Current.CancellationToken);

        Assert.InRange(allocated, 0, Vertices / 10);
    }
}
