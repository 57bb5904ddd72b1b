using BspGraph.Exchange;
using BspGraph.Memory;
using BspGraph.Threading;

namespace BspGraph.Partitioning.Multilevel;

/// <summary>Proposes a vertex's move from frozen state, and returns whether it has one.</summary>
internal delegate bool Proposer(int vertex, ArcTally tally, out Move move);

/// <summary>A vertex's wish to join a cluster or a part. Where room is short, the greater merit wins.</summary>
internal readonly record struct Move(int Vertex, int Target, float Merit);

/// <summary>The ranks and threads that partition together.</summary>
internal sealed class Crew(Peers peers)
{
    private readonly ArcTally?[] _tallies = new ArcTally?[peers.Team.Size];

    public Peers Peers => peers;

    public ThreadTeam Team => peers.Team;

    public CancellationToken Cancellation => peers.Cancellation;

    public ArcTally TallyOf(int thread) => _tallies[thread] ??= new ArcTally();

    /// <summary>
    /// Deals the vertices into classes by a hash of their ids, and lets one class after another propose and then settle its
    /// moves. Neighbours seldom move at once, and nothing depends on threads or ranks.
    /// </summary>
    public void Sweep(Level level, int classes, ulong seed, Proposer propose, Action<Move[]> settle)
    {
        using var classOf = new NativeArray<byte>(level.Count);
        Team.ForRanges(level.Count, (_, start, end) =>
        {
            for (int vertex = start; vertex < end; vertex++)
            {
                classOf[vertex] = (byte)(((Hashing.Mix(seed, level.Slots.IdOf(vertex)) >> 32) * (ulong)classes) >> 32);
            }
        });

        using var moves = new LaneLists<Move>(Team.Size);
        for (byte due = 0; due < classes; due++)
        {
            Team.ForRanges(level.Count, (thread, start, end) =>
            {
                ArcTally tally = TallyOf(thread);
                for (int vertex = start, skip; (skip = classOf.Slice(vertex, end - vertex).IndexOf(due)) >= 0; vertex++)
                {
                    vertex += skip;
                    if (propose(vertex, tally, out Move move))
                    {
                        moves[thread].Add(move);
                    }
                }
            });
            using NativeArray<Move> proposed = Team.Join(moves);
            moves.Clear();
            settle(proposed.Span.ToArray());
        }
    }
}
