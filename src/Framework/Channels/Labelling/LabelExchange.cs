using System.Runtime.CompilerServices;
using BspGraph.Engine;
using BspGraph.Exchange;
using BspGraph.Storage;

namespace BspGraph.Channels;

/// <summary>Carries changes of <see cref="Labels"/> to the mirrors, and subscribes their ranks to the labels' totals.</summary>
internal sealed class LabelExchange(Labels labels, Stage stage)
{
    private readonly MirrorRoutes _routes = new(stage.Partition, stage.Peers);

    public void Pack(int thread, ReadOnlySpan<Labels.Change> changes, Outbox outbox)
    {
        (Mirrors mirrors, LabelSpace space, MirrorLink spare) = (stage.Partition.Mirrors!, labels.Space, default);
        for (int index = 0; index < changes.Length; index++)
        {
            (int slot, int label) = changes[index];
            Labels.Change ahead = changes[Math.Min(index + 12, changes.Length - 1)];
            space.Prefetch(ahead.Label);
            mirrors.PrefetchLinks(ahead.Slot, changes[Math.Min(index + 6, changes.Length - 1)].Slot);
            foreach (MirrorLink link in _routes.From(slot, ref spare))
            {
                Batch batch = outbox.To(link.Rank);
                batch.WritePacked(link.Slot, space.IdOf(label));
                batch.WritePacked(space.OwnerOf(label));
            }

            if (space.Subscriptions is { } subscriptions)
            {
                foreach (MirrorLink link in mirrors.LinksOf(slot))
                {
                    subscriptions.Add(thread, label, link.Rank);
                }
            }
        }
    }

    [SkipLocalsInit]
    public void Unpack(int thread, Chunk chunk)
    {
        labels.AreInitial = false;

        // In runs, each loop with one kind of cache miss, which the processor can then overlap.
        Mirrors mirrors = stage.Partition.Mirrors!;
        Span<(int Slot, int Owner, long Id)> run = stackalloc (int, int, long)[128];
        Span<Labels.Change> changes = stackalloc Labels.Change[run.Length];
        while (chunk.HasMore)
        {
            int count = 0;
            while (count < run.Length && chunk.HasMore)
            {
                (int slot, long id, int owner) = ((int)chunk.ReadPacked(), chunk.ReadPacked(), (int)chunk.ReadPacked());
                run[count] = (_routes.MirrorOf(chunk, slot), owner, id);
                labels.Held.Prefetch(run[count].Slot);
                count += run[count].Slot >= 0 ? 1 : 0;
                stage.Partition.Slots.PrefetchPositionOf(id);
            }

            for (int index = 0; index < count; index++)
            {
                (int slot, int owner, long id) = run[index];
                changes[index] = new(slot, labels.Held[slot] = labels.Space.Intern(id, owner));
                if (labels.Wakes)
                {
                    mirrors.PrefetchWhereListeners(slot);
                }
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
