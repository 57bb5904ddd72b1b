using System.Numerics;
using System.Runtime.CompilerServices;
using BspGraph.Engine;
using BspGraph.Memory;
using BspGraph.Storage;

namespace BspGraph.Messaging;

/// <summary>The vertices that have a sender among their in-neighbours, found from whichever side is cheaper.</summary>
internal sealed class Recipients(Stage stage) : IDisposable
{
    // Once the senders have this share of the arcs, a vertex finds one among its first few in-edges.
    private const int SearchAboveOneIn = 3;

    private readonly Partition _partition = stage.Partition;
    private readonly WakeUps[] _found =
        Array.ConvertAll(stage.Lanes, _ => new WakeUps(stage.Partition.Slots.Count, stage.Frontier.ChunkShift));

    /// <summary>Whether none was left out. A search passes over the retired, which the master step may yet wake.</summary>
    public bool AreComplete { get; private set; }

    /// <summary>Finds the recipients of senders that have so many <paramref name="arcs"/>, and wakes them.</summary>
    public void Wake(LaneLists<int> senders, NativeArray<ulong> isSender, long arcs)
    {
        Array.ForEach(_found, found => found.Clear());
        long retired = stage.Frontier.Retired.Count();
        double listening = 1 - ((double)retired / _partition.Slots.OwnCount);
        if (arcs > listening * _partition.In.ArcCount / SearchAboveOneIn)
        {
            stage.Team.ForRanges(
                (int)stage.Frontier.Retired.Length, (thread, first, end) => Search(isSender.Start, first, end, _found[thread]));
        }
        else
        {
            stage.Team.Run(thread => FollowOutEdges(senders[thread].Span, _found[thread]));
        }

        AreComplete = retired == 0;
        Array.ForEach(_found, stage.Lanes[0].WakeUps.Add);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Has(int slot)
    {
        ulong word = 0;
        foreach (WakeUps found in _found)
        {
            word |= found.Slots[slot >> 6];
        }

        return ((word >> slot) & 1) != 0;
    }

    public void Dispose() => Array.ForEach(_found, found => found.Dispose());

    private void FollowOutEdges(ReadOnlySpan<int> senders, WakeUps found)
    {
        for (int index = 0; index < senders.Length; index++)
        {
            if (index + 4 < senders.Length && senders[index + 4] < _partition.Slots.OwnCount)
            {
                _partition.Out.Targets.Prefetch(_partition.Out.Offsets[senders[index + 4]]);
            }

            found.AddAll(_partition.ListenersOf(senders[index]));
        }
    }

    private void Search(Cursor<ulong> isSender, int firstWord, int endWord, WakeUps found)
    {
        (Cursor<long> offsets, Cursor<int> sources) = (_partition.In.Offsets.Start, _partition.In.Targets.Start);
        for (int word = firstWord; word < endWord; word++)
        {
            ulong own = ulong.MaxValue >> (int)Math.Max(0, ((word + 1L) << 6) - _partition.Slots.OwnCount);
            ulong listening = own & ~stage.Frontier.Retired[word];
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
                        found.Add(slot);
                        break;
                    }
                }
            }
        }
    }
}
