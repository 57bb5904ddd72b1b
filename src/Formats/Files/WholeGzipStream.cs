using System.IO.Compression;

namespace BspGraph.Formats.Files;

/// <summary>
/// A gzip reader that notices a cut file. <see cref="GZipStream"/> ends quietly wherever its input does, unless a process-wide
/// switch is set, which is not a library's to set. So at the end it is fed one more small member: that decodes to the expected
/// text only if the last real member was complete.
/// </summary>
internal sealed class WholeGzipStream : ForwardStream
{
    private readonly Feed _feed;
    private bool _ended;

    public WholeGzipStream(Stream stored)
        : this(new Feed(stored))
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

    private sealed class Feed(Stream stored) : ForwardStream(new BufferedStream(stored, 1 << 16))
    {
        public ReadOnlyMemory<byte> Extra { get; set; }

        protected override int ReadSome(Span<byte> buffer)
        {
            int read = Inner.Read(buffer);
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
