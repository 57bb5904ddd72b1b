using BspGraph.Exchange;
using BspGraph.Threading;

namespace BspGraph.Engine;

/// <summary>
/// Saved state is a run of records, each for one vertex and led by its id, so that it does not depend on slots.
/// </summary>
internal static class Records
{
    /// <summary>
    /// Has all threads write the records of so many slots. The work gets (thread, slot, batch), and starts each record with
    /// <see cref="Begin"/>.
    /// </summary>
    public static void Write(Batch state, int slots, ThreadTeam team, Action<int, int, Batch> write)
    {
        WriteInOrder(state, slots, team, write);
        state.Write(false);
    }

    /// <summary>Like <see cref="Write"/>, for items of any form.</summary>
    public static void WriteInOrder(Batch state, int slots, ThreadTeam team, Action<int, int, Batch> write)
    {
        Batch[] parts = Transfers.NewBatches(team.StretchesFor(slots));
        team.ForStretches(slots, (thread, stretch, start, end) =>
        {
            for (int slot = (int)start; slot < end; slot++)
            {
                write(thread, slot, parts[stretch]);
            }
        });
        foreach (Batch part in parts)
        {
            state.Append(part.All);
            part.Dispose();
        }
    }

    public static Batch Begin(this Batch state, long id)
    {
        state.Write(true);
        state.WritePacked(id);
        return state;
    }

    /// <summary>
    /// <paramref name="read"/> must read each record's contents, also when it gets −1 for a vertex that is gone.
    /// </summary>
    public static void Read(BatchReader state, Func<long, int> slotOf, Action<int> read)
    {
        while (state.Read<bool>())
        {
            read(slotOf(state.ReadPacked()));
        }
    }
}
