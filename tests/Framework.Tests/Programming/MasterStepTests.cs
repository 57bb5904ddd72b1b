using BspGraph.Exchange;
using BspGraph.TestKit;
using BspGraph.Tests;

namespace BspGraph.Framework.Tests;

/// <summary>What the master step sees and decides must be the same embedded, on workers and in the test kit.</summary>
public sealed class MasterStepTests : IDisposable
{
    private const int Vertices = 60;

    private readonly Graph _ring = Graph.FromEdges(Enumerable.Range(0, Vertices).Select(id => ((long)id, (id + 1L) % Vertices)));

    public static TheoryData<string> AllSchemes => [.. Schemes.Names];

    public void Dispose() => _ring.Dispose();

    [Theory]
    [MemberData(nameof(AllSchemes))]
    public void GraphThatShrankUnderItsGatherLimit_IsSweptInOrderOnRanks(string scheme)
    {
        RunResult<long> embedded = RunEmbedded(ShrinkAndSweep());

        Assert.Equal(1, embedded.Report.Figures["supersteps of the sweep"]);
        Assert.Contains(embedded.Values, value => value > 1);
        Assert.All(LayoutsOf(scheme), layout =>
        {
            Outcome outcome = Runs.Run(_ring.AsSource(), ShrinkAndSweep, layout);
            Assert.Equal(embedded.Values, outcome.Integers());
            Assert.Equal(embedded.Report.Figures, outcome.Report.Run.Figures);
        });
    }

    [Fact]
    public void GraphThatShrankUnderItsGatherLimit_PassesTheTestKit() =>
        Assert.Equal(RunEmbedded(ShrinkAndSweep()).Values, Determinism.Check(_ring, ShrinkAndSweep).Values);

    [Theory]
    [MemberData(nameof(AllSchemes))]
    public void AddedWeight_MakesTheGraphWeightedOnRanks(string scheme) =>
        Assert.All(LayoutsOf(scheme), layout => AssertBecameWeighted(Runs.Run(_ring.AsSource(), AddWeight, layout).Report.Run));

    [Fact]
    public void AddedWeight_MakesTheGraphWeightedEmbeddedAndInTheTestKit()
    {
        AssertBecameWeighted(RunEmbedded(AddWeight()).Report);
        AssertBecameWeighted(Determinism.Check(_ring, AddWeight).Report);
    }

    [Fact]
    public void LoopOnAFieldThatVerticesWrite_EndsEmbedded() =>
        Assert.Equal(3, RunEmbedded(LoopOnAField(goesOn: false)).Values[^1]);

    [Theory]
    [MemberData(nameof(AllSchemes))]
    public void LoopOnAFieldThatVerticesWrite_FailsOnRanksWithTheCause(string scheme) => Assert.All(LayoutsOf(scheme), layout =>
    {
        AssertNamesTheCause(Assert.Throws<ProgramException>(() => Runs.Run(_ring.AsSource(), () => LoopOnAField(false), layout)));
        AssertNamesTheCause(Assert.Throws<ProgramException>(() => Runs.Run(_ring.AsSource(), () => LoopOnAField(true), layout)));
    });

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void LoopOnAFieldThatVerticesWrite_FailsInTheTestKitWithTheCause(bool goesOn) =>
        AssertNamesTheCause(Assert.Throws<NondeterminismException>(() => Determinism.Check(_ring, () => LoopOnAField(goesOn))));

    private static Layout[] LayoutsOf(string scheme) =>
        [new(2, 1, "range", scheme), new(3, 2, "hash", scheme), new(9, 1, "balanced", scheme)];

    private static void AssertBecameWeighted(RunReport report) =>
        Assert.Equal((0, 1), (report.Figures["before"], report.Figures["after"]));

    private static void AssertNamesTheCause(Exception failure)
    {
        Assert.Contains("The master step differs between workers", failure.Message, StringComparison.Ordinal);
        Assert.Contains("must not read a field that vertices write", failure.Message, StringComparison.Ordinal);
    }

    private static Script ShrinkAndSweep() => new((program, master) =>
    {
        master.RunOnAll(vertex => vertex.RemoveVertex(20 + (vertex.Id % 40)));
        master.RunOnAll(vertex => program.Labels.Publish(vertex, vertex.Id / 2));
        master.Contract(program.Labels);
        master.Expand((own, _) => own);
        long before = master.Supersteps;
        master.RunSweep(vertex => program.Published.Publish(vertex, vertex.Value = 1 + program.Published.Sum(vertex)));
        master.Report("supersteps of the sweep", master.Supersteps - before);
    })
    {
        Limit = new(30, 1000),
    };

    private static Script AddWeight() => new((_, master) =>
    {
        master.Report("before", master.Weighted ? 1 : 0);
        master.RunOnAll(vertex => vertex.AddEdge(0, 2, 7.5));
        master.Report("after", master.Weighted ? 1 : 0);
    });

    /// <summary>Only the last vertex changes, so the other workers leave the loop: to end, or to run another step.</summary>
    private static Script LoopOnAField(bool goesOn) => new((_, master) =>
    {
        bool changed;
        do
        {
            changed = false;
            master.RunOnAll(vertex =>
            {
                if (vertex is { Id: Vertices - 1, Value: < 3 })
                {
                    vertex.Value++;
                    changed = true;
                }
            });
        }
        while (changed);

        if (goesOn)
        {
            master.RunOnAll(vertex => vertex.Value += 10);
        }
    });

    private RunResult<long> RunEmbedded(Script program) => _ring.Run(program, null, TestContext.Current.CancellationToken);
}
