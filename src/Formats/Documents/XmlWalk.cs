using System.Text;
using System.Xml;
using BspGraph.Formats.Files;
using BspGraph.Formats.Text;

namespace BspGraph.Formats.Documents;

/// <summary>
/// Walks an XML file's elements within the limits. It reads no DTD, so no entity is expanded and nothing else is opened.
/// </summary>
internal sealed class XmlWalk
{
    private readonly XmlReader _reader;
    private readonly Meter _meter;

    private XmlWalk(XmlReader reader, Meter meter) => (_reader, _meter) = (reader, meter);

    public string Name => _reader.LocalName;

    public long Line => ((IXmlLineInfo)_reader).LineNumber;

    public string? this[string attribute] => _reader.GetAttribute(attribute);

    /// <summary>Calls <paramref name="read"/> at the root element, which must have that name.</summary>
    public static void Read(InputFile file, string root, Action<XmlWalk> read)
    {
        using var meter = new Meter(WithDeclaredEncoding(file).OpenText());
        using var text = new StreamReader(meter, new UTF8Encoding(false, throwOnInvalidBytes: true), false);
        XmlWalk? walk = null;
        try
        {
            // XML allows nothing before its declaration, but editors put empty lines there.
            while (text.Peek() is ' ' or '\t' or '\r' or '\n')
            {
                text.Read();
            }

            using var reader = XmlReader.Create(text, new XmlReaderSettings
            {
                DtdProcessing = DtdProcessing.Ignore,
                XmlResolver = null,
                IgnoreComments = true,
                IgnoreProcessingInstructions = true,
                CheckCharacters = false,
            });
            walk = new XmlWalk(reader, meter);
            walk.ReadRoot(file, root, read);
        }
        catch (XmlException error)
        {
            throw file.ErrorOnLine(
                Math.Max(1, error.LineNumber), $"the XML is cut short or malformed. {Wording.Plain(error.Message, 200)}");
        }
        catch (DecoderFallbackException error)
        {
            throw file.Error($"it is not UTF-8. Name its code page, as in {file.EncodingFlag} windows-1252.", error);
        }
        catch (BadLineException bad) when (walk is null)
        {
            throw file.ErrorOnLine(1, bad.Message);
        }
    }

    /// <summary>Stops at each child of the element at hand, and passes over whatever of it the caller leaves unread.</summary>
    public IEnumerable<string> Children()
    {
        int depth = _reader.Depth;
        for (bool open = !_reader.IsEmptyElement; open && Advance() && _reader.Depth > depth;)
        {
            if (_reader.NodeType == XmlNodeType.Element && _reader.Depth == depth + 1)
            {
                yield return Name;
            }
        }
    }

    /// <summary>Reads the text of the element at hand.</summary>
    public string Text()
    {
        var text = new StringBuilder();
        int depth = _reader.Depth;
        for (bool open = !_reader.IsEmptyElement; open && Advance() && _reader.Depth > depth;)
        {
            text.Append(text.Length < Limits.TokenBytes ? _reader.Value : throw Meter.TooLong());
        }

        return text.ToString().Trim();
    }

    private static InputFile WithDeclaredEncoding(InputFile file)
    {
        ReadOnlySpan<byte> head = file.Head;
        if (file.Encoding is not null || !head.StartsWith("<?xml"u8))
        {
            return file;
        }

        string[] words = Encoding.ASCII.GetString(head[..Math.Max(0, head.IndexOf((byte)'>'))])
            .Split([' ', '\t', '\r', '\n', '=', '"', '\''], StringSplitOptions.RemoveEmptyEntries);
        int key = Array.IndexOf(words, "encoding");
        return key < 0 || key + 1 == words.Length || words[key + 1].StartsWith("utf", StringComparison.OrdinalIgnoreCase)
            ? file
            : new InputFile(file.Path, file.Name, file.Opening with { Encoding = Wording.Plain(words[key + 1]) });
    }

    private void ReadRoot(InputFile file, string root, Action<XmlWalk> read)
    {
        try
        {
            while (Advance() && _reader.NodeType != XmlNodeType.Element)
            {
            }

            read(Name == root
                ? this
                : throw new BadLineException($"the XML holds {Wording.Quote(Name)}, and not '{root}'. Check --format."));
            while (Advance())
            {
            }
        }
        catch (BadLineException bad)
        {
            throw file.ErrorOnLine(Math.Max(1, Line), bad.Message);
        }
    }

    private bool Advance()
    {
        _meter.Reset();
        return _reader.Read() && (_reader.Depth <= Limits.Nesting
            ? true
            : throw new BadLineException($"elements nest deeper than the limit of {Limits.Nesting}. Check the closing tags."));
    }

    /// <summary>The XML reader buffers a whole tag or text, however long, so its input is cut off instead.</summary>
    private sealed class Meter(Stream text) : ForwardStream(text)
    {
        private long _bytes;

        public static BadLineException TooLong() =>
            new($"a tag or a text is longer than the limit of {Limits.TokenBytes >> 20} MiB. Remove it, or check the quotes.");

        public void Reset() => _bytes = 0;

        protected override int ReadSome(Span<byte> buffer)
        {
            int read = Inner.Read(buffer);
            return (_bytes += read) <= Limits.TokenBytes ? read : throw TooLong();
        }
    }
}
