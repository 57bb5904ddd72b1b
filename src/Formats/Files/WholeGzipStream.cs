using System.IO.Compression;

namespace BspGraph.Formats.Files;

/// <summary>
/// A gzip reader that notices a cut file. <see cref="GZipStream"/> ends quietly wherever its input does, unless a process-wide
/// switch is set, which is not a library's to set. So at the end it is fed one more small member: that decodes to the expected
/// text only if the last real member was complete. Zeros after the last member, as tapes and some archivers add, are no fault.
/// </summary>
internal sealed class WholeGzipStream : ForwardStream
{
    private readonly Feed _feed;
    private bool _ended;

    public WholeGzipStream(Stream stored, CancellationToken cancellation)
        : this(new Feed(stored, LengthWithoutZeros(stored, cancellation)))
    {
    }

    private WholeGzipStream(Feed feed)
        : base(new GZipStream(feed, CompressionMode.Decompress)) => _feed = feed;

    private static ReadOnlySpan<byte> ProbeText => "end"u8;

    private static ReadOnlySpan<byte> ProbeMember =>
        [0x1F, 0x8B, 8, 0, 0, 0, 0, 0, 0, 3, 0x4B, 0xCD, 0x4B, 0x01, 0x00, 0xB1, 0x33, 0xFC, 0x00, 3, 0, 0, 0];

    protected override int ReadSome(Span<byte> buffer)
    {
        int read = _ended ? 0 : Inner.Read(buffer);

        // The decoder stops by itself only at what follows a whole member, which in the padding can only be a zero.
        _ended |= read == 0 && _feed.IsInPadding;
        if (read == 0 && !_ended)
        {
            _ended = true;
            _feed.Extra = ProbeMember.ToArray();
            Span<byte> text = stackalloc byte[16];
            if (!text[..Inner.ReadAtLeast(text, text.Length, throwOnEndOfStream: false)].SequenceEqual(ProbeText))
            {
                throw new InvalidDataException("The last member is not complete.");
            }
        }

        return read;
    }

    private static long LengthWithoutZeros(Stream stored, CancellationToken cancellation)
    {
        var block = new byte[4096];
        long length = stored.Length;
        for (int zeros = block.Length; zeros == block.Length && length > 0; length -= zeros)
        {
            cancellation.ThrowIfCancellationRequested();
            var tail = block.AsSpan(0, (int)Math.Min(length, block.Length));
            stored.Position = length - tail.Length;
            stored.ReadExactly(tail);
            zeros = tail.Length - tail.TrimEnd((byte)0).Length;
        }

        stored.Position = 0;
        return length;
    }

    /// <summary>Gives the zeros at the end one by one, since the first few belong to the last member.</summary>
    private sealed class Feed(Stream stored, long filled) : ForwardStream(new BufferedStream(stored, 1 << 16))
    {
        private const int MostOwnZeros = 16;

        private long _given;

        public ReadOnlyMemory<byte> Extra { get; set; }

        public bool IsInPadding { get; private set; }

        protected override int ReadSome(Span<byte> buffer)
        {
            int read = _given < filled + MostOwnZeros
                ? Inner.Read(buffer[..(int)Math.Clamp(filled - _given, 1, buffer.Length)])
                : 0;
            _given += read;
            IsInPadding = read > 0 && _given > filled;
            if (read == 0)
            {
                read = Math.Min(buffer.Length, Extra.Length);
                Extra.Span[..read].CopyTo(buffer);
                Extra = Extra[read..];
            }

            return read;
        }
    }
}
