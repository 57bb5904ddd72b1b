using System.Runtime.CompilerServices;
using BspGraph.Engine;
using BspGraph.Exchange;
using BspGraph.Memory;
using BspGraph.Storage;

namespace BspGraph.Channels;

/// <summary>Carries changes of <see cref="Labels"/> to the mirrors, and subscribes their ranks to the labels' totals.</summary>
internal sealed class LabelExchange(Labels labels, Stage stage)
{
    private const int LongestRun = 64;

    private readonly MirrorRoutes _routes = new(stage.Partition, stage.Peers);

    // Both directions work in runs, each loop with one kind of cache miss, which the processor can then overlap.
    [SkipLocalsInit]
    public void Pack(int thread, ReadOnlySpan<Labels.Change> changes, Outbox outbox)
    {
        (Mirrors mirrors, LabelSpace space, MirrorLink spare) = (stage.Partition.Mirrors!, labels.Space, default);
        Span<(long Id, int Owner)> names = stackalloc (long, int)[LongestRun];
        for (; !changes.IsEmpty; changes = changes[Math.Min(LongestRun, changes.Length)..])
        {
            ReadOnlySpan<Labels.Change> run = changes[..Math.Min(LongestRun, changes.Length)];
            foreach (Labels.Change change in run)
            {
                space.Prefetch(change.Label);
                mirrors.PrefetchWhereLinks(change.Slot);
            }

            for (int index = 0; index < run.Length; index++)
            {
                mirrors.PrefetchLinks(run[index].Slot);
                names[index] = (space.IdOf(run[index].Label), space.OwnerOf(run[index].Label));
            }

            for (int index = 0; index < run.Length; index++)
            {
                foreach (MirrorLink link in _routes.From(run[index].Slot, ref spare))
                {
                    outbox.Add(link.Rank, link.Slot, names[index].Id, names[index].Owner);
                }

                space.Subscriptions?.Add(thread, run[index].Label, names[index].Owner, mirrors.LinksOf(run[index].Slot));
            }
        }
    }

    [SkipLocalsInit]
    public void Unpack(int thread, Chunk chunk)
    {
        labels.AreInitial = false;
        (Mirrors mirrors, Cursor<int> held) = (stage.Partition.Mirrors!, labels.Held.Start);
        Span<long> room = stackalloc long[Triples.Cells];
        Span<int> found = stackalloc int[Triples.Most];
        while (chunk.HasMore)
        {
            Triples run = _routes.ToMirrors(chunk.From, Triples.Read(chunk, room));
            Span<int> taken = labels.Space.InternAll(run.Second, run.Third, found);
            for (int index = 0; index < taken.Length; index++)
            {
                held[run.First[index]] = taken[index];
            }

            if (labels.Wakes)
            {
                WakeListeners(run.First, taken, mirrors, stage.Lanes[thread].WakeUps);
            }
        }
    }

    private void WakeListeners(ReadOnlySpan<long> changed, ReadOnlySpan<int> taken, Mirrors mirrors, WakeUps woken)
    {
        foreach (long mirror in changed)
        {
            mirrors.PrefetchListeners((int)mirror);
        }

        for (int index = 0; index < changed.Length; index++)
        {
            ReadOnlySpan<int> ahead = mirrors.ListenersOf((int)changed[Math.Min(index + 2, changed.Length - 1)]);
            foreach (int listener in ahead[..Math.Min(ahead.Length, Rows.Lookahead)])
            {
                labels.Held.Prefetch(listener);
            }

            labels.Wake(woken, mirrors.ListenersOf((int)changed[index]), taken[index]);
        }
    }
}
