using System.Runtime.CompilerServices;
using BspGraph.Formats.Files;
using BspGraph.Loading;
using BspGraph.Memory;
using BspGraph.Storage;

namespace BspGraph.Formats.Binary;

/// <summary>
/// Reads our binary graph file. A lone worker copies the rows as they are, with no counting or sorting. Each of several reads a
/// run of blocks and gives their edges to the engine, which deals them out.
/// </summary>
internal sealed class BspgReader(Reading reading, RandomAccessFile file, BspgIndex index)
{
    private readonly BspgBlockReader[] _readers = Array.ConvertAll(reading.Load.Sinks, _ => new BspgBlockReader(file, index));

    private delegate void BlockAction(BspgBlockReader reader, EdgeSink sink, int block);

    private GraphLoad Load => reading.Load;

    public static void Read(Reading reading)
    {
        if (reading.Options.VerticesPath is not null)
        {
            throw reading.File.Error("a binary graph file lists its own vertices. Leave --vertices out, or pass it to convert.");
        }

        using var file = new RandomAccessFile(reading.File);
        var index = new BspgIndex(file);
        reading.SetDirection(index.Header.Directed);
        if (index.Header.Weighted)
        {
            reading.SetWeights("stored with each arc");
        }

        new BspgReader(reading, file, index).ReadShare();
    }

    private void ReadShare()
    {
        var (first, end) = reading.ShareOf(index.Blocks.Length);
        long firstVertex = index.Starts[first].Vertex, vertices = index.Starts[end].Vertex - firstVertex;
        if (vertices > Array.MaxLength)
        {
            throw file.Input.Error($"one worker would read {vertices} vertices, and the limit is 2^31. Use more workers.");
        }

        using var ids = new NativeArray<long>(vertices);
        var names = new byte[index.Header.TextIds ? vertices : 0][];
        Span<long> IdsOf(int block) => ids.Slice(index.Starts[block].Vertex - firstVertex, (int)index.Blocks[block].Vertices);

        ForEachBlock(first, end, (reader, _, block) => reader.ReadIds(
            block, IdsOf(block), index.Header.TextIds ? names.AsSpan((int)(index.Starts[block].Vertex - firstVertex)) : default));
        CheckOrder(ids.Span, names);
        if (index.Header.TextIds)
        {
            Load.SortedNames = Load.SortedNames is null ? names : [.. Load.SortedNames, .. names];
        }

        if (reading.Workers == 1 && !(index.Header.Directed && Load.Undirected))
        {
            Load.Rows = CopyGraph(IdSet.Of(ids.Span));
        }
        else
        {
            ForEachBlock(first, end, (reader, sink, block) => AddEdges(reader, sink, block, IdsOf(block)));
        }
    }

    private void ForEachBlock(long first, long end, BlockAction read) => Load.OnEachThread((thread, sink) =>
    {
        long last = first + Reading.Cut(end - first, thread + 1, Load.Threads);
        for (long block = first + Reading.Cut(end - first, thread, Load.Threads); block < last; block++)
        {
            Load.Cancellation.ThrowIfCancellationRequested();
            read(_readers[thread], sink, (int)block);
        }
    });

    private void CheckOrder(ReadOnlySpan<long> ids, byte[][] names)
    {
        for (int vertex = 1; vertex < ids.Length; vertex++)
        {
            if (ids[vertex - 1] >= ids[vertex]
                || (names.Length > 0 && names[vertex - 1].AsSpan().SequenceCompareTo(names[vertex]) >= 0))
            {
                throw file.Damaged("its ids are out of order");
            }
        }
    }

    private void AddEdges(BspgBlockReader reader, EdgeSink sink, int block, ReadOnlySpan<long> ids)
    {
        var rows = reader.ReadRows(block, incoming: false);
        var (directed, textIds, vertices) = (index.Header.Directed, index.Header.TextIds, index.Header.Vertices);
        reader.CheckWeights(rows.Weights, sink);
        for (int row = 0, arc = 0; row < ids.Length; row++)
        {
            long source = ids[row];
            sink.AddVertex(source);
            for (int end = arc + rows.Degrees[row]; arc < end; arc++)
            {
                long target = rows.TargetOf(arc);
                if (textIds && (ulong)target >= (ulong)vertices)
                {
                    throw reader.Damaged(block);
                }

                // An edge is stored at both ends. Taking it from each in turn keeps the workers' shares even.
                if (directed || source == target || (source < target) == (((source ^ target) & 1) == 0))
                {
                    sink.AddEdge(source, target, rows.Weights.IsEmpty ? 1 : rows.Weights[arc]);
                }
            }
        }
    }

    private SortedRows CopyGraph(IdSet ids) =>
        new(ids, CopyRows(ids, incoming: false), index.Header.Directed ? CopyRows(ids, incoming: true) : null);

    private Rows CopyRows(IdSet ids, bool incoming)
    {
        long arcs = incoming ? index.Starts[^1].InArc : index.Starts[^1].OutArc;
        var rows = new Rows(new(ids.Count + 1L), new(arcs), Load.Weighted ? new NativeArray<double>(arcs) : null);
        ForEachBlock(0, index.Blocks.Length, (reader, sink, block) =>
        {
            var start = index.Starts[block];
            long firstArc = incoming ? start.InArc : start.OutArc;
            var stored = reader.ReadRows(block, incoming);
            var entry = index.Blocks[block];
            var targets = rows.Targets.Slice(firstArc, (int)(incoming ? entry.InArcs : entry.OutArcs));
            if (!CopyTargets(stored, ids, targets, rows.Offsets.Slice(start.Vertex + 1, stored.Degrees.Length), firstArc))
            {
                throw reader.Damaged(block);
            }

            if (rows.Weights is not null)
            {
                reader.CheckWeights(stored.Weights, sink);
                stored.Weights.CopyTo(rows.Weights.Slice(firstArc, targets.Length));
            }
        });
        return rows;
    }

    /// <returns>Whether every row rises and names only vertices that exist. The engine reads them unchecked.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool CopyTargets(BspgRows stored, IdSet ids, Span<int> targets, Span<long> ends, long firstArc)
    {
        var (contiguous, least, count) = (ids.IsContiguous, ids.Least, (ulong)ids.Count);
        for (int row = 0, arc = 0; row < ends.Length; row++)
        {
            for (int end = arc + stored.Degrees[row], previous = -1; arc < end; arc++)
            {
                long id = stored.TargetOf(arc);
                int target = targets[arc] = contiguous && (ulong)(id - least) < count ? (int)(id - least) : ids.PositionOf(id);
                if (target <= previous)
                {
                    return false;
                }

                previous = target;
            }

            ends[row] = firstArc + arc;
        }

        return true;
    }
}
