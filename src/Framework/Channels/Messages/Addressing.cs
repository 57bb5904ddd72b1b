using BspGraph.Engine;
using BspGraph.Exchange;
using BspGraph.Memory;
using BspGraph.Storage;
using BspGraph.Threading;

namespace BspGraph.Channels;

/// <summary>Mail to ids that this rank may never have seen. All ranks call these together.</summary>
internal static class Addressing
{
    public static Owners Locate<T>(Stage stage, LaneLists<T> mail, Func<T, long> recipientOf)
        where T : unmanaged => stage.Partition.Placement.Locate(
        () =>
        {
            using NativeArray<T> all = stage.Team.Join(mail);
            return IdSet.Of(all.Length, index => recipientOf(all[index]), stage.Team);
        },
        stage.Peers);

    /// <summary>
    /// Unpacks records that each begin with a vertex's id. <paramref name="read"/> gets (thread, slot, the rest), and must read
    /// the rest also when it gets −1 for an id that is no vertex, which then fails the run.
    /// </summary>
    public static void Unpack(Stage stage, Delivery delivery, Action<int, int, Chunk> read)
    {
        var strangers = new IdRange();
        delivery.Unpack((thread, chunk) =>
        {
            while (chunk.HasMore)
            {
                long id = chunk.ReadPacked();
                int slot = stage.Partition.Slots.OwnSlotOf(id);
                if (slot < 0)
                {
                    strangers.Include(id, id);
                }

                read(thread, slot, chunk);
            }
        });
        if (strangers.Least <= strangers.Most)
        {
            throw new ProgramException(
                $"In superstep {stage.Superstep} a message was sent to {strangers.Least}, which is no vertex.");
        }
    }
}
