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
            }

            for (int index = 0; space.Subscriptions is { } subscriptions && index < run.Length; index++)
            {
                subscriptions.Add(thread, run[index].Label, names[index].Owner, mirrors.LinksOf(run[index].Slot));
            }
        }
    }

    [SkipLocalsInit]
    public void Unpack(int thread, Chunk chunk)
    {
        labels.AreInitial = false;
        (Mirrors mirrors, LabelSpace space, Cursor<int> held) = (stage.Partition.Mirrors!, labels.Space, labels.Held.Start);
        Span<long> room = stackalloc long[Triples.Cells];
        Span<Labels.Change> changes = stackalloc Labels.Change[Triples.Most];
        while (chunk.HasMore)
        {
            int count = 0;
            var run = Triples.Read(chunk, room);
            for (int index = 0; index < run.Count; index++)
            {
                if (_routes.MirrorOf(chunk, (int)run.First[index]) is var slot and >= 0)
                {
                    held.Prefetch(slot);
                    changes[count++] = new(slot, space.Intern(run.Second[index], (int)run.Third[index]));
                }
            }

            foreach ((int slot, int label) in changes[..count])
            {
                held[slot] = label;
            }

            if (labels.Wakes)
            {
                WakeListeners(changes[..count], mirrors, stage.Lanes[thread].WakeUps);
            }
        }
    }

    private void WakeListeners(ReadOnlySpan<Labels.Change> changes, Mirrors mirrors, WakeUps woken)
    {
        foreach (Labels.Change change in changes)
        {
            mirrors.PrefetchWhereListeners(change.Slot);
        }

        foreach (Labels.Change change in changes)
        {
            mirrors.PrefetchListeners(change.Slot);
        }

        for (int index = 0; index < changes.Length; index++)
        {
            ReadOnlySpan<int> ahead = mirrors.ListenersOf(changes[Math.Min(index + 2, changes.Length - 1)].Slot);
            foreach (int listener in ahead[..Math.Min(ahead.Length, Rows.Lookahead)])
            {
                labels.Held.Prefetch(listener);
            }

            labels.Wake(woken, mirrors.ListenersOf(changes[index].Slot), changes[index].Label);
        }
    }
}
