using BspGraph.Checkpoints;
using BspGraph.Jobs;
using BspGraph.Programs;
using BspGraph.Programs.Generators;
using BspGraph.Tests;

namespace BspGraph.Framework.Tests;

public sealed class CheckpointTests : IDisposable
{
    private static readonly GraphSource Graph = GraphGenerator.Parse("rgg:n=600,extra=10,weights=euclidean");
    private readonly TempFolder _folder = new();

    public static TheoryData<string> Programs => ["louvain", "leiden", "minivite", "bfs", "everything", "in order"];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(Programs))]
    public void RunKilledAgainAndAgain_EndsLikeAnUndisturbedOne(string program)
    {
        Outcome expected = Runs.Run(Graph, () => Create(program));
        long stride = (expected.Report.Run.Supersteps / 9) + 1;
        for (long superstep = stride; superstep < expected.Report.Run.Supersteps; superstep += stride)
        {
            Assert.Throws<OperationCanceledException>(
                () => Run(program, new Killer(superstep), threads: 1 + (int)(superstep / stride % 2)));
        }

        var witness = new Killer(long.MaxValue);
        Outcome resumed = Run(program, witness);

        Assert.Equal(expected.Text, resumed.Text);
        Assert.Equal(expected.Report.Run.Figures, resumed.Report.Run.Figures);
        Assert.Equal(expected.Report.Run.Messages, resumed.Report.Run.Messages);
        Assert.InRange(witness.First, expected.Report.Run.Supersteps / 2, long.MaxValue);
        Assert.Empty(Directory.GetFiles(_folder.Root));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void DamagedCheckpoint_GivesWayToTheOlderOneWithAWarning(bool emptied)
    {
        Assert.Throws<OperationCanceledException>(() => Run("everything", new Killer(5)));
        string[] files = [.. Directory.GetFiles(_folder.Root).Order()];
        Assert.Equal(2 * 3, files.Length);
        byte[] bytes = File.ReadAllBytes(files[^1]);
        bytes[bytes.Length / 2] ^= 1;
        File.WriteAllBytes(files[^1], emptied ? [] : bytes);

        var witness = new Killer(long.MaxValue);
        Outcome resumed = Run("everything", witness);

        Assert.Equal(Runs.Run(Graph, () => Create("everything")).Text, resumed.Text);
        Assert.Equal(4, witness.First);
        Assert.Contains("is damaged", Assert.Single(resumed.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void CheckpointOfAnotherProgram_IsNotTrusted()
    {
        Assert.Throws<OperationCanceledException>(() => Run("leiden", new Killer(40)));

        Outcome resumed = Run("louvain", new Killer(long.MaxValue));

        Assert.Equal(Runs.Run(Graph, () => Create("louvain")).Text, resumed.Text);
        Assert.Contains("belongs to another", resumed.Warnings[0], StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("0 2, 1, 3", 2)]
    [InlineData("0 3, 1, 2", 1)]
    public void CheckpointOfAnotherSeedOrRemoteNeighbour_IsNotTrusted(string edges, long seed)
    {
        Assert.Throws<OperationCanceledException>(() => Idle("0 2, 1, 3", 1, new Killer(2)));
        var witness = new Killer(long.MaxValue);

        Outcome resumed = Idle(edges, seed, witness);

        Assert.Equal(0, witness.First);
        Assert.Contains("belongs to another", resumed.Warnings[0], StringComparison.Ordinal);

        Outcome Idle(string graph, long key, Killer killer) => Runs.Run(
            Runs.Parse(graph, directed: true),
            () => new Script((_, master) => Array.ForEach([1, 2, 3, 4], step => master.RunOnAll(vertex => vertex.Value += step))),
            new(2, 1, "range"),
            key,
            Runs.CheckpointEachRound,
            (_, setup) => setup with { CheckpointFolder = _folder.Root, Probe = killer });
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void CheckpointOfOtherCode_RestartsTheRunWithOneWarning(bool plugin)
    {
        Assert.Throws<OperationCanceledException>(
            () => Run("everything", new Killer(5), code: plugin ? ProgramCode.OfPlugin("a") : ProgramCode.OfRevision(1)));
        var witness = new Killer(long.MaxValue);

        Outcome restarted = Run("everything", witness, code: plugin ? ProgramCode.OfPlugin("b") : ProgramCode.OfRevision(2));

        Assert.Equal(Runs.Run(Graph, () => Create("everything")).Text, restarted.Text);
        Assert.Equal(0, witness.First);
        Assert.Contains("starts again from its input", Assert.Single(restarted.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void RecoveryRightAfterARestartForOtherCode_DoesNotSayItAgain()
    {
        Assert.Throws<OperationCanceledException>(() => Run("everything", new Killer(5)));
        Assert.Throws<OperationCanceledException>(() => Run("everything", new Killer(0), code: ProgramCode.OfRevision(2)));

        Assert.Empty(Run("everything", new Killer(long.MaxValue), code: ProgramCode.OfRevision(2)).Warnings);
    }

    [Fact]
    public void WorkWithoutAFingerprint_IsOnlyTheFirstRevisions()
    {
        Assert.True(ProgramCode.OfRevision(1).Wrote(ProgramCode.Unrecorded));
        Assert.False(ProgramCode.OfRevision(2).Wrote(ProgramCode.Unrecorded));
    }

    [Fact]
    public void DamagedFingerprint_IsNotTakenForOtherCode()
    {
        const int HeaderBytes = 40;
        Assert.Throws<OperationCanceledException>(() => Run("everything", new Killer(5)));
        string newest = Directory.GetFiles(_folder.Root).Order().Last();
        byte[] bytes = File.ReadAllBytes(newest);
        bytes[HeaderBytes] ^= 1;
        File.WriteAllBytes(newest, bytes);

        Outcome resumed = Run("everything", new Killer(long.MaxValue));

        Assert.Contains("is damaged", Assert.Single(resumed.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void FileThatAKilledWorkerWasWriting_IsDeletedWithTheNextCheckpoint()
    {
        string unfinished = _folder.Write("task0-step0000000001-rank1.ckpt.0123.partial", "half");

        Assert.Throws<OperationCanceledException>(() => Run("everything", new Killer(3)));

        Assert.False(File.Exists(unfinished));
    }

    private static VertexProgram Create(string name) => name switch
    {
        "louvain" => new Louvain(new() { GatherLimit = 30, AllLevels = true }),
        "leiden" => new Leiden(new() { GatherLimit = 30, Iterations = 2 }),
        "minivite" => new MiniVite(new()),
        "bfs" => new Bfs(new() { Source = "0" }),
        "in order" => new Script(SweepInOrder) { Limit = new(1000, 100_000) },
        _ => new Script(UseEverything),
    };

    // Every value depends on the order of every sweep, which a mutation, a contraction and an expansion each draw afresh.
    private static void SweepInOrder(Script program, VertexProgram<long, long>.Master master)
    {
        Sweep();
        master.RunOnAll(vertex => vertex.AddVertex(0));
        Sweep();
        master.RunOnAll(vertex => program.Labels.Publish(vertex, vertex.Id / 4));
        master.Contract(program.Labels, (left, right) => left + right);
        Sweep();
        master.Expand((own, above) => own + above);
        Sweep();

        void Sweep()
        {
            for (int sweep = 0; sweep < 6; sweep++)
            {
                master.RunSweep(vertex =>
                {
                    vertex.Value = (vertex.Value + 1 + program.Published.Sum(vertex)) % 1009;
                    program.Published.Publish(vertex, vertex.Value);
                });
            }
        }
    }

    // The master step keeps state of its own, in a local, which only the replay can bring back.
    private static void UseEverything(Script program, VertexProgram<long, long>.Master master)
    {
        long carried = 0;
        for (int round = 0; round < 12; round++)
        {
            master.RunSuperstep(vertex =>
            {
                long heard = Script.Total(vertex.Messages) + Script.Total(program.Published.Gather(vertex))
                    + Script.Total(program.Lists.Of(vertex))
                    + program.Keyed[program.Labels.Of(vertex)] + program.Letters.Read(vertex).Count + carried;
                heard += vertex is { Superstep: > 0, Id: 7 } && vertex.TryGetResponse(500, out long response) ? response : 0;
                vertex.Value = (long)(vertex.Random(vertex.Value + heard) >> 40);
                vertex.SendToNeighbors(vertex.Value);
                vertex.Send(vertex.Value % 500, 1);
                program.Published.Publish(vertex, vertex.Value % 3);
                program.Lists.Set(vertex, [vertex.Value, 1]);
                program.Letters.Send(vertex, vertex.Value % 400, [1]);
                program.Keyed.Add(vertex, program.Labels.Of(vertex), vertex.Value % 5);
                program.Labels.Publish(vertex, vertex.Value % 700);
                program.Counter.Add(vertex, vertex.Value);
                if (vertex.Id == 7)
                {
                    vertex.Request(500);
                }
                else
                {
                    vertex.VoteToHalt();
                }

                if (vertex.Superstep == 6)
                {
                    vertex.RemoveVertex(599);
                    vertex.AddEdge(3, 1000);
                }
            });
            carried += program.Counter.Value % 1000;
        }
    }

    private Outcome Run(string program, Killer killer, int threads = 1, ProgramCode? code = null) => Runs.Run(
        Graph,
        () => Create(program),
        new(3, threads, "hash"),
        adjustJob: Runs.CheckpointEachRound,
        adjustRank: (_, setup) => setup with
        {
            CheckpointFolder = _folder.Root,
            Probe = killer,
            Catalog = code is { } other ? new Recoded(setup.Catalog, other) : setup.Catalog,
        });

    private sealed class Recoded(IJobCatalog catalog, ProgramCode code) : IJobCatalog
    {
        public GraphSource OpenGraph(GraphSpec graph) => catalog.OpenGraph(graph);

        public VertexProgram CreateProgram(TaskSpec task) => catalog.CreateProgram(task);

        public ProgramCode CodeOf(TaskSpec task) => code;
    }
}
