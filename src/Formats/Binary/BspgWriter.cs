using System.IO.Hashing;
using System.Runtime.InteropServices;
using BspGraph.Formats.Writing;
using BspGraph.Storage;

namespace BspGraph.Formats.Binary;

/// <summary>Writes our binary graph file in one pass. The same graph always gives the same bytes.</summary>
internal sealed class BspgWriter
{
    /// <summary>
    /// Vertices and arcs in a block, about. A block then stays in a core's cache while it is checked and copied.
    /// </summary>
    private const int BlockEntries = 1 << 16;

    private readonly Stream _stream;
    private readonly Graph _graph;
    private readonly MemoryStream _section;
    private readonly ByteOutput _output;

    private BspgWriter(Stream stream, Graph graph, MemoryStream section) =>
        (_stream, _graph, _section, _output) = (stream, graph, section, new ByteOutput(section));

    public static void Write(Stream stream, Graph graph, CancellationToken cancellation, int blockEntries = BlockEntries)
    {
        var partition = graph.Loaded.Partition;
        List<int> bounds = [0];
        long entries = 0;
        for (int vertex = 0; vertex < graph.VertexCount; vertex++)
        {
            entries += 1L + Math.Max(partition.Out.DegreeOf(vertex), partition.In.DegreeOf(vertex));
            if (entries >= blockEntries || vertex + 1 == graph.VertexCount)
            {
                bounds.Add(vertex + 1);
                entries = 0;
            }
        }

        var header = HeaderOf(graph, bounds.Count - 1);
        var head = MemoryMarshal.AsBytes(new ReadOnlySpan<BspgHeader>(in header));
        stream.Write(head);
        using var section = new MemoryStream();
        var writer = new BspgWriter(stream, graph, section);
        var index = new BspgBlock[bounds.Count - 1];
        for (int block = 0; block < index.Length; block++)
        {
            cancellation.ThrowIfCancellationRequested();
            var (first, end) = (bounds[block], bounds[block + 1]);
            var (idBytes, idHash) = writer.WriteIds(first, end);
            var (outArcs, outHash) = writer.WriteRows(partition.Out, first, end, header);
            var (inArcs, inHash) = header.Directed ? writer.WriteRows(partition.In, first, end, header) : (0, 0);
            index[block] = new BspgBlock(end - first, idBytes, outArcs, inArcs, idHash, outHash, inHash);
        }

        stream.Write(MemoryMarshal.AsBytes(index.AsSpan()));
        stream.Write(BitConverter.GetBytes(BspgIndex.Checksum(head, MemoryMarshal.AsBytes(index.AsSpan()))));
    }

    private static BspgHeader HeaderOf(Graph graph, int blocks)
    {
        var facts = graph.Facts;
        bool wide = graph.VertexCount > 0 && (graph.IdOf(0) < 0 || graph.IdOf(graph.VertexCount - 1) > uint.MaxValue);
        var flags = (facts.Directed ? BspgFlags.Directed : 0) | (facts.Weighted ? BspgFlags.Weighted : 0)
            | (facts.TextIds ? BspgFlags.TextIds : 0) | (wide ? BspgFlags.WideIds : 0);
        return new BspgHeader(
            MemoryMarshal.Read<ulong>(BspgHeader.Magic), BspgHeader.CurrentVersion, flags, graph.VertexCount, blocks);
    }

    private (long Bytes, ulong Hash) WriteIds(int first, int end)
    {
        for (int vertex = first; vertex < end; vertex++)
        {
            if (_graph.Facts.TextIds)
            {
                var name = _output.Encode(_graph.NameOf(vertex));
                _output.WriteBinary(name.Length);
                _output.Write(name);
            }
            else
            {
                _output.WriteBinary(_graph.IdOf(vertex));
            }
        }

        return EndSection();
    }

    private (long Arcs, ulong Hash) WriteRows(Rows rows, int first, int end, BspgHeader header)
    {
        var slots = _graph.Loaded.Partition.Slots;
        for (int vertex = first; vertex < end; vertex++)
        {
            _output.WriteBinary(rows.DegreeOf(vertex));
        }

        int arcs = checked((int)(rows.Offsets[end] - rows.Offsets[first]));
        foreach (int target in rows.Targets.Slice(rows.Offsets[first], arcs))
        {
            if (header.IdBytes == 8)
            {
                _output.WriteBinary(slots.IdOf(target));
            }
            else
            {
                _output.WriteBinary((uint)slots.IdOf(target));
            }
        }

        if (header.Weighted)
        {
            _output.Write(MemoryMarshal.AsBytes(rows.Weights!.Slice(rows.Offsets[first], arcs)));
        }

        return (arcs, EndSection().Hash);
    }

    private (long Bytes, ulong Hash) EndSection()
    {
        _output.Flush();
        var bytes = _section.GetBuffer().AsSpan(0, (int)_section.Length);
        _stream.Write(bytes);
        (long, ulong) written = (bytes.Length, XxHash3.HashToUInt64(bytes));
        _section.SetLength(0);
        return written;
    }
}
