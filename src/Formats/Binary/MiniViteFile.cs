using System.Buffers.Binary;
using System.Runtime.InteropServices;
using BspGraph.Formats.Files;
using BspGraph.Formats.Sparse;
using BspGraph.Formats.Writing;

namespace BspGraph.Formats.Binary;

/// <summary>
/// miniVite's binary graph, little-endian: the numbers of vertices and of arcs, each vertex's offset and the total, and then a
/// target and a weight for each arc. All are 8 bytes. An edge is stored at both ends, and vertices count from 0.
/// </summary>
internal static class MiniViteFile
{
    private const int Batch = 8192;

    /// <summary>There is no magic number, but text has no zero bytes, and the first offset is always zero.</summary>
    public static bool Recognizes(InputFile file) => file.Head.AsSpan() is { Length: >= 24 } head
        && !head[16..24].ContainsAnyExcept((byte)0)
        && (file.Extension == ".bin" || (head[6..8] is [0, 0] && head[14..16] is [0, 0] && head[..8].ContainsAnyExcept((byte)0)));

    public static void Read(Reading reading)
    {
        using var file = new RandomAccessFile(reading.File);
        if (file.Length < 24)
        {
            throw reading.File.Error("it is too short for a miniVite graph. Fetch it again, or check --format.");
        }

        long vertices = BinaryPrimitives.ReadInt64LittleEndian(reading.File.Head);
        long arcs = BinaryPrimitives.ReadInt64LittleEndian(reading.File.Head.AsSpan(8));
        if ((ulong)vertices > (ulong)file.Length || (ulong)arcs > (ulong)file.Length
            || 24 + (8 * vertices) + (16 * arcs) != file.Length)
        {
            throw reading.File.Error(
                $"as a miniVite graph it promises {vertices} vertices and {arcs} arcs, which does not fit its "
                + $"{file.Length} bytes. It is cut short, was written with 32-bit ids, or needs another --format.");
        }

        reading.SetDirection(false);
        var (first, last) = reading.ShareOf(vertices);
        var lanes = new Lane[reading.Load.Threads];
        reading.Load.OnEachThread((thread, sink) => (lanes[thread] = new Lane(file, vertices, arcs, sink)).Read(
            first + Reading.Cut(last - first, thread, lanes.Length),
            first + Reading.Cut(last - first, thread + 1, lanes.Length)));
        long balance = 0, read = 0;
        foreach (var lane in lanes)
        {
            (balance, read) = (balance + lane.Balance, read + lane.Arcs);
            if (lane.SawWeight)
            {
                reading.SetWeights("stored with each arc");
            }
        }

        reading.Expect([balance, read], sums =>
        {
            if (sums[0] != 0 || sums[1] != arcs)
            {
                throw reading.File.Error("some edge is not stored at both of its ends with the same weight, as miniVite demands. "
                    + "The file is damaged, or was made from a directed graph: write it again.");
            }
        });
    }

    public static void Write(Stream stream, Graph graph)
    {
        var output = new ByteOutput(stream);
        long arcs = 0;
        output.WriteBinary((long)graph.VertexCount);
        output.WriteBinary((2 * graph.Facts.Edges) - graph.Facts.Loops);
        output.WriteBinary(arcs);
        for (int vertex = 0; vertex < graph.VertexCount; vertex++)
        {
            output.WriteBinary(arcs += graph.Neighbors(vertex).Length);
        }

        for (int vertex = 0; vertex < graph.VertexCount; vertex++)
        {
            var targets = graph.Neighbors(vertex);
            var weights = graph.Weights(vertex);
            for (int arc = 0; arc < targets.Length; arc++)
            {
                output.WriteBinary(new Arc(targets[arc], weights.IsEmpty ? 1 : weights[arc]));
            }
        }

        output.Flush();
    }

    private readonly record struct Arc(long Target, double Weight);

    private sealed class Lane(RandomAccessFile file, long vertices, long arcs, EdgeSink sink)
    {
        private readonly Arc[] _arcs = new Arc[Batch];
        private long _loadedFrom;
        private int _loaded;

        public long Balance { get; private set; }

        public long Arcs { get; private set; }

        public bool SawWeight { get; private set; }

        public void Read(long first, long last)
        {
            var offsets = new long[Batch + 1];
            for (; first < last; first += Batch)
            {
                int count = (int)Math.Min(Batch, last - first);
                file.Read(16 + (8 * first), MemoryMarshal.AsBytes(offsets.AsSpan(0, count + 1)));
                for (int row = 0; row < count; row++)
                {
                    if (offsets[row] < 0 || offsets[row] > offsets[row + 1] || offsets[row + 1] > arcs)
                    {
                        throw file.Damaged($"the offsets of vertex {first + row} are out of order");
                    }

                    ReadRow(first + row, offsets[row], offsets[row + 1]);
                }
            }
        }

        private void ReadRow(long source, long start, long end)
        {
            long balance = 0;
            sink.AddVertex(source);
            for (long at = start; at < end; at++)
            {
                if (at >= _loadedFrom + _loaded)
                {
                    (_loadedFrom, _loaded) = (at, (int)Math.Min(Batch, arcs - at));
                    file.Read(24 + (8 * vertices) + (16 * at), MemoryMarshal.AsBytes(_arcs.AsSpan(0, _loaded)));
                }

                var (target, weight) = _arcs[at - _loadedFrom];
                if ((ulong)target >= (ulong)vertices)
                {
                    throw file.Damaged($"vertex {source} has the neighbour {target}, and there are {vertices} vertices");
                }

                balance += ArcBalance.Of(source, target, weight);
                if (source <= target)
                {
                    SawWeight = SawWeight || weight != 1;
                    sink.AddEdge(source, target, sink.Accepts(weight)
                        ? weight
                        : throw file.Input.Error($"on the edge {source} to {target}, {Reading.Unusable(weight)}"));
                }
            }

            (Balance, Arcs) = (Balance + balance, Arcs + end - start);
        }
    }
}
