using BspGraph.Memory;
using BspGraph.Results;

namespace BspGraph.Engine;

// The requests that add to the result.
internal sealed partial class ProgramRun<TValue, TMessage>
{
    public void AddColumn(string name, ColumnKind kind, Func<TValue, long> select) => Perform(() =>
    {
        NativeArray<TValue> values = Levels.Values;
        var cells = new NativeArray<long>(values.Length);
        _context.Team.ForRanges((int)values.Length, (_, start, end) =>
        {
            (Cursor<TValue> from, Cursor<long> to) = (values.Start, cells.Start);
            for (int slot = start; slot < end; slot++)
            {
                to[slot] = select(from[slot]);
            }
        });
        Rows.Add(name, kind, Levels.Lower(cells));
    });

    public void AddColumn(string name, ColumnKind kind, Published<long> cells) => Perform(() =>
    {
        int count = Stage.Partition.Slots.OwnCount;
        Rows.Add(name, kind, Levels.Lower(new NativeArray<long>(cells.Values.Slice(0, count))));
    });

    public void AddCover(string name, VertexLists<long> memberships) => Perform(() => Rows.AddCover(
        name,
        Levels.Depth == 0 ? Stage.Partition.Slots
            : throw new InvalidOperationException("Lists of a contracted graph are no result."),
        memberships));
}
