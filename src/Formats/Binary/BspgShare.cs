using BspGraph.Loading;
using BspGraph.Memory;
using BspGraph.Storage;

namespace BspGraph.Formats.Binary;

/// <summary>The rows of one worker's run of blocks. They are read twice, to place and to send them, and not kept.</summary>
internal sealed class BspgShare(
    BspgIndex index, BspgBlockReader[] readers, int first, int end, NativeArray<long> ids, GraphLoad load)
    : RowSource
{
    private readonly Scratch<long>[] _targets = Array.ConvertAll(readers, _ => new Scratch<long>());

    public override int Blocks => end - first;

    public override IdSet CollectIds() => IdSet.Of(ids, load.Team);

    /// <summary>Checks every row and weight, and returns how many ends of edges each vertex is.</summary>
    public NativeArray<int> Check()
    {
        var mentions = new NativeArray<int>(ids.Length);
        load.Held.Add(mentions);
        load.OnEachThread((thread, sink) =>
        {
            long last = Reading.Cut(Blocks, thread + 1, load.Threads);
            for (int block = (int)Reading.Cut(Blocks, thread, load.Threads); block < last; block++)
            {
                load.Cancellation.ThrowIfCancellationRequested();
                for (int side = 0; side < (index.Header.Directed ? 2 : 1); side++)
                {
                    var rows = readers[thread].ReadRows(first + block, incoming: side == 1);
                    readers[thread].CheckWeights(rows.Weights, sink);
                    if (!Count(rows, FirstOf(block), mentions))
                    {
                        throw readers[thread].Damaged(first + block);
                    }
                }
            }
        });
        return mentions;
    }

    public override void Read(int thread, int block, bool incoming, RowAction take)
    {
        var rows = readers[thread].ReadRows(first + block, incoming);
        for (int row = 0, arc = 0; row < rows.Degrees.Length; arc += rows.Degrees[row++])
        {
            var targets = _targets[thread].Take(rows.Degrees[row]);
            for (int place = 0; place < targets.Length; place++)
            {
                targets[place] = rows.TargetOf(arc + place);
            }

            take(ids[FirstOf(block) + row], targets, rows.Weights.IsEmpty ? [] : rows.Weights.Slice(arc, targets.Length));
        }
    }

    private long FirstOf(int block) => index.Starts[first + block].Vertex - index.Starts[first].Vertex;

    /// <returns>Whether every row rises.</returns>
    private bool Count(BspgRows rows, long firstVertex, NativeArray<int> mentions)
    {
        var (least, most, rises) = (ids[firstVertex], ids[firstVertex + rows.Degrees.Length - 1], true);
        for (int row = 0, arc = 0; row < rows.Degrees.Length; row++)
        {
            var (id, start, hasLoop) = (ids[firstVertex + row], arc, false);
            for (int stop = arc + rows.Degrees[row]; arc < stop; arc++)
            {
                rises &= arc == start || rows.TargetOf(arc - 1) < rows.TargetOf(arc);
                hasLoop |= rows.TargetOf(arc) == id;
            }

            if (arc > start)
            {
                (least, most) = (Math.Min(least, rows.TargetOf(start)), Math.Max(most, rows.TargetOf(arc - 1)));
            }

            // An undirected loop is stored once, and has two ends.
            mentions[firstVertex + row] += rows.Degrees[row] + (hasLoop && !index.Header.Directed ? 1 : 0);
        }

        Range.Include(least, most);
        return rises;
    }
}
