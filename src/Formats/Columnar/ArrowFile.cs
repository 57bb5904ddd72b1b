using System.Buffers;
using Apache.Arrow;
using Apache.Arrow.Compression;
using Apache.Arrow.Ipc;
using Apache.Arrow.Memory;
using Apache.Arrow.Types;
using BspGraph.Formats.Files;

namespace BspGraph.Formats.Columnar;

/// <summary>
/// Arrow's IPC format: the file, which is also Feather 2, with a group for each batch, or the stream as one group.
/// </summary>
internal sealed class ArrowFile : BatchFile
{
    private readonly ArrowFileReader? _indexed;
    private readonly int[] _fields;

    public ArrowFile(RandomAccessFile file)
        : base(file)
    {
        bool isStream = !file.Input.Head.AsSpan().StartsWith("ARROW1"u8);
        var batches = isStream ? new ArrowOutline(file).WalkStream() : new ArrowOutline(file).WalkFile();
        batches.ForEach(CheckRows);
        Groups = isStream ? [batches.Sum()] : [.. batches];
        file.Stream.Position = 0;
        _indexed = isStream ? null : new(file.Stream, new Allocator(this), new CompressionCodecFactory(), leaveOpen: true);
        var schema = (_indexed ?? OpenStream()).Schema;
        _fields =
            [.. Enumerable.Range(0, schema.FieldsList.Count).Where(field => schema.FieldsList[field].DataType is not NestedType)];
        Names = System.Array.ConvertAll(_fields, field => schema.FieldsList[field].Name);
        Metadata = schema.Metadata ?? Metadata;
    }

    public override IEnumerable<IArrowArray[]> Read(int group, int[] columns, int batchRows)
    {
        var stream = _indexed is null ? OpenStream() : null;
        var batch = _indexed?.ReadRecordBatchAsync(group).AsTask().GetAwaiter().GetResult() ?? stream?.ReadNextRecordBatch();
        for (; batch is not null; batch = stream?.ReadNextRecordBatch())
        {
            yield return System.Array.ConvertAll(columns, column => batch.Column(_fields[column]));
        }
    }

    private ArrowStreamReader OpenStream()
    {
        File.Stream.Position = 0;
        return new(File.Stream, new Allocator(this), new CompressionCodecFactory(), leaveOpen: true);
    }

    /// <summary>Bounds what a damaged size can ask for. The memory is managed, as batches share their dictionaries.</summary>
    private sealed class Allocator(ArrowFile file) : MemoryAllocator
    {
        protected override IMemoryOwner<byte> AllocateInternal(int length, out int bytesAllocated)
        {
            file.CheckRows(length / 16);
            return new Owner(new byte[bytesAllocated = length]);
        }
    }

    private sealed class Owner(byte[] bytes) : IMemoryOwner<byte>
    {
        public Memory<byte> Memory => bytes;

        public void Dispose()
        {
        }
    }
}
