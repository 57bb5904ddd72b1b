using System.Runtime.CompilerServices;
using BspGraph.Engine;
using BspGraph.Exchange;
using BspGraph.Memory;
using BspGraph.Storage;

namespace BspGraph.Communities;

/// <summary>Carries changes of <see cref="Labels"/> to the mirrors, and subscribes their ranks to the labels' totals.</summary>
internal sealed class LabelExchange(Labels labels, Stage stage)
{
    public void Send(Wire wire, LaneLists<Labels.Change> unsent)
    {
        (Mirrors mirrors, bool subscribes) = (stage.Partition.Mirrors!, labels.Space.HasSubscriptions);
        wire.Open(labels.Index, Section.ToMirrors);
        for (int thread = 0; thread < unsent.Count; thread++)
        {
            ReadOnlySpan<Labels.Change> changes = unsent.TakeNew(thread);
            for (int index = 0; index < changes.Length; index++)
            {
                (int slot, int label) = changes[index];
                labels.Space.Prefetch(changes[Math.Min(index + 12, changes.Length - 1)].Label);
                mirrors.PrefetchLinks(changes[Math.Min(index + 12, changes.Length - 1)].Slot,
                    changes[Math.Min(index + 6, changes.Length - 1)].Slot);
                if (wire.ToAll is { } all)
                {
                    Write(all, slot, label);
                }

                foreach (MirrorLink link in mirrors.LinksOf(slot))
                {
                    if (wire.ToAll == null)
                    {
                        Write(wire.To[link.Rank], link.Slot, label);
                    }

                    if (subscribes)
                    {
                        labels.Space.Subscribe(label, link.Rank);
                    }
                }
            }
        }

        wire.Close();
    }

    public void Receive(Arrival arrival)
    {
        labels.AreInitial = false;

        // In runs, each loop with one kind of cache miss, which the processor can then overlap.
        (Mirrors mirrors, Batch batch) = (stage.Partition.Mirrors!, arrival.Batch);
        Span<(int Slot, int Owner, long Id)> run = stackalloc (int, int, long)[128];
        Span<Labels.Change> changes = stackalloc Labels.Change[run.Length];
        while (arrival.HasMore)
        {
            int count = 0;
            while (count < run.Length && arrival.HasMore)
            {
                (int slot, long id, int owner) = ((int)batch.ReadPacked(), batch.ReadPacked(), (int)batch.ReadPacked());
                run[count] = (arrival.Kind == Section.ToAll ? mirrors.Find(arrival.From, slot) : slot, owner, id);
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
                WakeListeners(changes[..count], mirrors);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Write(Batch batch, int slot, int label)
    {
        batch.WritePacked(slot, labels.Space.IdOf(label));
        batch.WritePacked(labels.Space.OwnerOf(label));
    }

    private void WakeListeners(ReadOnlySpan<Labels.Change> changes, Mirrors mirrors)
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

            labels.Wake(stage.Lanes[0].WakeUps, mirrors.ListenersOf(changes[index].Slot), changes[index].Label);
        }
    }
}
