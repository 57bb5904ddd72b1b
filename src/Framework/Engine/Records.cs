using BspGraph.Exchange;
using BspGraph.Storage;

namespace BspGraph.Engine;

/// <summary>
/// Saved state is a run of records, each for one vertex and led by its id, so that it does not depend on slots.
/// </summary>
internal static class Records
{
    public static void Write(Batch state, Slots slots, Func<int, bool> hasRecord, Action<int> write)
    {
        for (int slot = 0; slot < slots.OwnCount; slot++)
        {
            if (hasRecord(slot))
            {
                state.Write(true);
                state.WritePacked(slots.IdOf(slot));
                write(slot);
            }
        }

        state.Write(false);
    }

    /// <summary>
    /// <paramref name="read"/> must read each record's contents, also when it gets −1 for a vertex that is gone.
    /// </summary>
    public static void Read(Batch state, Func<long, int> slotOf, Action<int> read)
    {
        while (state.Read<bool>())
        {
            read(slotOf(state.ReadPacked()));
        }
    }
}
