using BspGraph.Exchange;
using BspGraph.Programs;
using BspGraph.Programs.Generators;
using BspGraph.Tests;
using CsCheck;

namespace BspGraph.Framework.Tests.Exchange;

public sealed class SchemeTests
{
    public static TheoryData<string> AllSchemes => [.. Schemes.Names];

    [Theory]
    [MemberData(nameof(AllSchemes))]
    public void AnyBatches_ArriveWholeAndInOrder(string name) => Gen.Select(Ranks.FewOrMany, Gen.Int).Check(
        12,
        (ranks, seed) => Ranks.Run(ranks, transport =>
        {
            ExchangeScheme scheme = Schemes.Create(name, transport);
            for (int round = 0; round < 6; round++)
            {
                byte[] Addressed(int from, int to) => Bytes(seed + (round * 1000) + (from * 20) + to);
                byte[] Shared(int from) => Bytes(seed + (round * 1000) + (from * 20) + 19);
                Batch[] outgoing = [.. Enumerable.Range(0, ranks).Select(to => BatchOf(Addressed(transport.Rank, to)))];
                Batch[] incoming = transport.NewBatches();

                scheme.Exchange(outgoing, BatchOf(Shared(transport.Rank)), incoming);

                Assert.Equal(0, incoming[transport.Rank].Length);
                Assert.All(transport.Others(), from => Assert.True(
                    incoming[from].Slice(0, (int)incoming[from].Length)
                        .SequenceEqual([.. Addressed(from, transport.Rank), .. Shared(from)])));
            }
        }));

    [Theory]
    [MemberData(nameof(AllSchemes))]
    public void ProgramsOfEveryKind_GiveTheEmbeddedResult(string scheme)
    {
        GraphSource graph = GraphGenerator.Parse("planted:n=1500");
        Func<VertexProgram>[] programs = [() => new Louvain(new() { GatherLimit = 40 }), () => new Gossip()];
        foreach (Func<VertexProgram> create in programs)
        {
            string expected = Runs.Run(graph, create).Text;
            Assert.Equal(expected, Runs.Run(graph, create, new Layout(2, 1, "range", scheme)).Text);
            Assert.Equal(expected, Runs.Run(graph, create, new Layout(5, 2, "hash", scheme)).Text);
        }
    }

    [Fact]
    public void Ring_SendsOnlyToTheNextRank()
    {
        Outcome outcome = RunGossip("ring");
        Assert.All(outcome.Report.Workers, (worker, rank) => Assert.Equal(
            [(rank + 1) % 4], Enumerable.Range(0, 4).Where(peer => worker.SentBatches[peer] > 0)));
    }

    [Fact]
    public void Master_CarriesEverything() => Assert.All(RunGossip("master").Report.Workers, worker =>
    {
        Assert.Equal(0, worker.SentBatches.Sum());
        Assert.True(worker.MasterBytes > 1000 * 12);
    });

    [Fact]
    public void Pairwise_MeetsEveryPartnerOnce()
    {
        for (int ranks = 2; ranks <= 33; ranks++)
        {
            int[] rounds = [.. Enumerable.Range(0, PairwiseScheme.RoundsFor(ranks))];
            for (int rank = 0; rank < ranks; rank++)
            {
                int[] partners = [.. rounds.Select(round => PairwiseScheme.PartnerOf(rank, round, ranks))];
                Assert.Equal(Enumerable.Range(0, ranks).Except([rank]), partners.Where(partner => partner != rank).Order());
                Assert.All(rounds, round => Assert.Equal(rank, PairwiseScheme.PartnerOf(partners[round], round, ranks)));
            }
        }
    }

    [Theory]
    [InlineData("pairwise", new long[] { 9000, 9000, 0 })]
    [InlineData("collective", new long[] { 8, 9000, 8, 9000, 8 })]
    [InlineData("one-sided", new long[] { 0, 8, 9000, 8, 9000, 8, 0, 8 })]
    public void TwoLargeBatchesAndAnEmptyOne_TravelAsTheSchemeSays(string name, long[] lengthsOnTheWire) =>
        Ranks.Run(2, transport =>
    {
        var recording = new RecordingTransport(transport);
        ExchangeScheme scheme = Schemes.Create(name, recording);
        foreach (int length in (int[])[9000, 9000, 0])
        {
            scheme.Exchange([BatchOf(new byte[length]), BatchOf(new byte[length])], BatchOf([]), transport.NewBatches());
        }

        Assert.Equal(lengthsOnTheWire, recording.Lengths);
    });

    private static Outcome RunGossip(string scheme) =>
        Runs.Run(GraphGenerator.Parse("planted:n=1000"), () => new Gossip(), new Layout(4, 1, "hash", scheme));

    private static byte[] Bytes(int seed)
    {
        var random = new Random(seed);
        byte[] bytes = new byte[random.Next(4) == 0 ? 0 : random.Next(1 << random.Next(18))];
        random.NextBytes(bytes);
        return bytes;
    }

    private static Batch BatchOf(byte[] bytes)
    {
        var batch = new Batch();
        bytes.CopyTo(batch.Append(bytes.Length));
        return batch;
    }

    /// <summary>Uses published values, broadcasts, messages to any vertex and an aggregator in every superstep.</summary>
    private sealed class Gossip : VertexProgram<long, long>
    {
        private readonly Published<long> _said = new();
        private readonly Counter _total = new();

        protected override void Coordinate(Master master)
        {
            for (int round = 0; round < 4; round++)
            {
                master.RunOnAll();
            }
        }

        protected override void Compute(Vertex vertex)
        {
            long heard = vertex.Id + _total.Value;
            foreach (long number in (long[])[.. vertex.Messages, .. _said.Gather(vertex)])
            {
                heard += number;
            }

            vertex.Value = heard % 1_000_003;
            _said.Publish(vertex, vertex.Value);
            _total.Add(vertex, vertex.Value);
            vertex.SendToNeighbors(vertex.Value + 1);
            vertex.Send(vertex.Value % vertex.VertexCount, vertex.Id);
        }
    }

    private sealed class RecordingTransport(ITransport inner) : ITransport
    {
        public List<long> Lengths { get; } = [];

        public int Rank => inner.Rank;

        public int Size => inner.Size;

        public Task SendAsync(int peer, Batch batch)
        {
            Lengths.Add(batch.Length);
            return inner.SendAsync(peer, batch);
        }

        public Task ReceiveAsync(int peer, Batch into) => inner.ReceiveAsync(peer, into);

        public Task GatherAtMasterAsync(Batch mine, Batch[] all) => inner.GatherAtMasterAsync(mine, all);
    }
}
