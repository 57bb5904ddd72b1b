using System.Collections.Concurrent;
using BspGraph.Exchange;
using BspGraph.Memory;
using BspGraph.Tests;
using BspGraph.Threading;
using CsCheck;

namespace BspGraph.Framework.Tests;

public sealed class ShuffleTests
{
    private const int TasksPerRank = 4;

    public static TheoryData<string> AllSchemes => [.. Schemes.Names];

    [Theory]
    [MemberData(nameof(AllSchemes))]
    public void AnyRecordsFromAnyThreads_ArriveOnce(string scheme) =>
        Gen.Select(Ranks.FewOrMany, Gen.Int[1, 4], Gen.Int[0, 1 << 30]).Check(10, (ranks, threads, seed) =>
        {
            Note[][][] rounds = [.. Enumerable.Range(0, 3).Select(round => DrawRound(ranks, new Random(seed + round)))];
            OnPeers(ranks, threads, scheme, peers =>
            {
                foreach (Note[][] tasks in rounds)
                {
                    peers.Team.ForEach(TasksPerRank, (thread, task) => Array.ForEach(
                        tasks[(peers.Rank * TasksPerRank) + task], note => Write(note, peers.OutboxOf(thread))));
                    peers.Announcement.WritePacked(seed + peers.Rank);

                    using Delivery delivery = peers.Exchange("a round");

                    Assert.Equal(
                        tasks.SelectMany(notes => notes).Where(note => note.To == peers.Rank), Read(delivery, peers.Rank));
                    Assert.Equal(
                        Enumerable.Range(seed, ranks),
                        Enumerable.Range(0, ranks).Select(rank => (int)delivery.AnnouncementOf(rank).ReadPacked()));
                }
            });
        });

    [Theory]
    [MemberData(nameof(AllSchemes))]
    public void RanksInDifferentRounds_AllFailWithThePlainMessage(string scheme) =>
        Gen.Select(Ranks.FewOrMany, Gen.Int[0, 1 << 30]).Check(8, (ranks, seed) =>
        {
            int stray = 1 + (seed % (ranks - 1));
            Note[][] tasks = DrawRound(ranks, new Random(seed));
            OnPeers(ranks, 1, scheme, peers =>
            {
                peers.Exchange("the start").Dispose();
                Array.ForEach(tasks[peers.Rank * TasksPerRank], note => Write(note, peers.OutboxOf(0)));

                var failure = Assert.Throws<OutOfStepException>(() => peers.Exchange(peers.Rank == stray ? "lunch" : "work"));

                Assert.Equal($"Worker 0 came to work, and worker {stray} to lunch.", failure.Message);
            });
        });

    [Theory]
    [MemberData(nameof(AllSchemes))]
    public void TriplesOfOneThread_ArriveAsAStreamInOrder(string scheme) => OnPeers(ranks: 3, threads: 2, scheme, peers =>
    {
        // Wide and many enough for batches to leave early.
        static long[] Stream(int rank, int thread) =>
            [.. Enumerable.Range(0, 50_001).Select(index => (long)Hashing.Mix((ulong)((2 * rank) + thread), index))];

        int from = (peers.Rank + 2) % 3;
        peers.Team.Run(thread => Array.ForEach(
            Stream(peers.Rank, thread), number => peers.OutboxOf(thread).About(thread).Add((peers.Rank + 1) % 3, 0, number)));
        using Delivery delivery = peers.Exchange("a round");

        List<long>[] streams = [[], []];
        delivery.UnpackByStream(chunk =>
        {
            for (long[] room = new long[Triples.Cells]; chunk.HasMore;)
            {
                streams[chunk.Topic].AddRange(Triples.Read(chunk, room).Second);
            }
        });
        Assert.Equal([Stream(from, 0), Stream(from, 1)], streams.Select(stream => stream.ToArray()));
    });

    // The pages in between are never touched, and so cost nothing.
    [Fact]
    public void RecordOfOver4GiB_KeepsItsLengthAndWhatFollows()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Elsewhere a batch that grows is copied.");
        const int Count = (1 << 29) + 5;
        using var team = new ThreadTeam(1);
        using var peers = Peers.Alone(team, TestContext.Current.CancellationToken);
        peers.OutboxOf(0).To(0).AppendSpan<long>(Count)[^1] = 7;
        peers.OutboxOf(0).To(0).WriteSpan<long>([8]);

        using Delivery delivery = peers.Exchange("a round");

        List<(int, long)> spans = [];
        delivery.UnpackInOrder((_, chunk) =>
        {
            ReadOnlySpan<long> items = chunk.ReadSpan<long>();
            spans.Add((items.Length, items[^1]));
        });
        Assert.Equal([(Count, 7), (1, 8)], spans);
        Assert.Equal((8L * (Count + 1)) + (2 * sizeof(int)), delivery.Length);
    }

    private static void OnPeers(int ranks, int threads, string scheme, Action<Peers> work) => Ranks.Run(ranks, transport =>
    {
        using var team = new ThreadTeam(threads);
        using var peers = new Peers(transport, scheme, team, CancellationToken.None);
        work(peers);
    });

    /// <summary>Each task's notes: from none to enough for batches to leave early. Some notes outgrow a chunk.</summary>
    private static Note[][] DrawRound(int ranks, Random random)
    {
        int number = 0;
        return [.. Enumerable.Range(0, ranks * TasksPerRank).Select(task =>
        {
            (int count, int favourite) = (random.Next(3) == 0 ? 0 : random.Next(1 << random.Next(12)), random.Next(ranks));
            return Enumerable.Range(0, count).Select(index => new Note(
                number++, task / TasksPerRank, random.Next(8) > 0 ? favourite : random.Next(ranks), index / 100 % 3,
                random.Next(200) == 0 ? 3000 : random.Next(40))).ToArray();
        })];
    }

    private static void Write(Note note, Outbox outbox)
    {
        Batch batch = outbox.About(note.Topic).To(note.To);
        batch.WritePacked(note.Number);
        batch.AppendSpan<int>(note.Length).Fill(note.Number);
    }

    private static Note[] Read(Delivery delivery, int rank)
    {
        ConcurrentQueue<Note> notes = [];
        delivery.Unpack((_, chunk) =>
        {
            while (chunk.HasMore)
            {
                int number = (int)chunk.ReadPacked();
                notes.Enqueue(new Note(number, chunk.From, rank, chunk.Topic, chunk.ReadSpan<int>().Count(number)));
            }
        });
        return [.. notes.OrderBy(note => note.Number)];
    }

    private readonly record struct Note(int Number, int From, int To, int Topic, int Length);
}
