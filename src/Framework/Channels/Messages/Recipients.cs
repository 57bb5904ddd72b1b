using System.Numerics;
using System.Runtime.CompilerServices;
using BspGraph.Engine;
using BspGraph.Memory;
using BspGraph.Storage;

namespace BspGraph.Channels;

/// <summary>The vertices that have a sender among their in-neighbours, found from whichever side is cheaper.</summary>
internal sealed class Recipients(Stage stage) : IDisposable
{
    // Once the senders have this share of the arcs, a vertex finds one among its first few in-edges.
    private const int SearchAboveOneIn = 3;

    private readonly Partition _partition = stage.Partition;
    private readonly NativeArray<ulong> _found = Bits.ForCount(stage.Partition.Slots.OwnCount);
    private WakeUps[]? _reached;

    /// <summary>Whether none was left out. A search passes over the retired, which the master step may yet wake.</summary>
    public bool AreComplete { get; private set; }

    /// <summary>Finds the recipients of senders that have so many <paramref name="arcs"/>, and wakes them.</summary>
    public void Wake(LaneLists<int> senders, NativeArray<ulong> isSender, long arcs)
    {
        long retired = stage.Frontier.Retired.Count(0, _found.Length);
        double listening = 1 - ((double)retired / _partition.Slots.OwnCount);
        if (arcs > listening * _partition.In.ArcCount / SearchAboveOneIn)
        {
            stage.Team.ForRanges((int)_found.Length, (_, first, end) => Search(isSender.Start, first, end));
        }
        else
        {
            _reached ??= WakeUps.ForThreads(stage.Lanes.Length, _partition.Slots.Count, stage.Frontier.ChunkShift);
            stage.Team.Run(thread => FollowOutEdges(senders[thread].Span, _reached[thread % _reached.Length]));
            stage.Team.ForRanges((int)_found.Length, (_, first, end) => TakeReached(_reached, first, end));
        }

        AreComplete = retired == 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Has(int slot) => _found.Has(slot);

    public void Dispose()
    {
        _found.Dispose();
        Array.ForEach(_reached ?? [], reached => reached.Dispose());
    }

    private void FollowOutEdges(ReadOnlySpan<int> senders, WakeUps reached)
    {
        for (int index = 0; index < senders.Length; index++)
        {
            if (index + 4 < senders.Length && senders[index + 4] < _partition.Slots.OwnCount)
            {
                _partition.Out.Targets.Prefetch(_partition.Out.Offsets[senders[index + 4]]);
            }

            reached.AddAll(_partition.ListenersOf(senders[index]));
        }
    }

    private void TakeReached(WakeUps[] sets, int firstWord, int endWord)
    {
        for (int word = firstWord; word < endWord; word++)
        {
            ulong found = 0;
            foreach (WakeUps reached in sets)
            {
                (found, reached.Slots[word]) = (found | reached.Slots[word], 0);
            }

            stage.Frontier.Wake(word, _found[word] = found);
        }
    }

    private void Search(Cursor<ulong> isSender, int firstWord, int endWord)
    {
        (Cursor<long> offsets, Cursor<int> sources) = (_partition.In.Offsets.Start, _partition.In.Targets.Start);
        for (int word = firstWord; word < endWord; word++)
        {
            (ulong listening, ulong found) = (stage.Frontier.ListeningIn(word), 0);
            for (ulong rest = listening; rest != 0; rest &= rest - 1)
            {
                sources.PrefetchOnce(offsets[(word << 6) + BitOperations.TrailingZeroCount(rest)]);
            }

            for (; listening != 0; listening &= listening - 1)
            {
                int slot = (word << 6) + BitOperations.TrailingZeroCount(listening);
                for (long arc = offsets[slot], end = offsets[slot + 1]; arc < end; arc++)
                {
                    if (((isSender[sources[arc] >> 6] >> sources[arc]) & 1) != 0)
                    {
                        found |= 1UL << slot;
                        break;
                    }
                }
            }

            stage.Frontier.Wake(word, _found[word] = found);
        }
    }
}
