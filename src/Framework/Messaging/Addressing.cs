using BspGraph.Engine;
using BspGraph.Exchange;
using BspGraph.Memory;

namespace BspGraph.Messaging;

/// <summary>Brings items to the owners of ids that this rank may never have seen. All ranks call these together.</summary>
internal static class Addressing
{
    /// <summary><paramref name="write"/> gets an item's index; <paramref name="read"/> gets its id, at the owner.</summary>
    public static void Route(Stage stage, ReadOnlySpan<long> ids, Action<int, Batch> write, Action<long, Batch> read)
    {
        Peers peers = stage.Peers;
        using NativeArray<int> owners = stage.Partition.Placement.Locate(ids, peers);
        for (int index = 0; index < ids.Length; index++)
        {
            peers.Out[owners[index]].WritePacked(ids[index]);
            write(index, peers.Out[owners[index]]);
        }

        peers.Exchange();
        foreach (Batch batch in peers.In)
        {
            while (batch.HasMore)
            {
                read(batch.ReadPacked(), batch);
            }
        }
    }

    /// <summary>Like <see cref="Route"/>, for items whose ids must be vertices: <paramref name="read"/> gets the slot.</summary>
    public static void Deliver(Stage stage, ReadOnlySpan<long> ids, Action<int, Batch> write, Action<int, Batch> read) =>
        Route(stage, ids, write, (id, batch) => read(
            stage.Partition.Slots.OwnSlotOf(id) is var slot and >= 0
                ? slot
                : throw new ProgramException($"In superstep {stage.Superstep} a message was sent to {id}, which is no vertex."),
            batch));
}
