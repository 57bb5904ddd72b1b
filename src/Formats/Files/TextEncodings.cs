using System.Text;

namespace BspGraph.Formats.Files;

internal static class TextEncodings
{
    /// <returns>The encoding, or null for UTF-8, and the length of the byte-order mark.</returns>
    public static (Encoding? Encoding, int MarkBytes) Detect(ReadOnlySpan<byte> head, string? named, string flag) => head switch
    {
        [0xEF, 0xBB, 0xBF, ..] => (null, 3),
        [0xFF, 0xFE, 0, 0, ..] => (new UTF32Encoding(bigEndian: false, byteOrderMark: false, throwOnInvalidCharacters: true), 4),
        [0, 0, 0xFE, 0xFF, ..] => (new UTF32Encoding(bigEndian: true, byteOrderMark: false, throwOnInvalidCharacters: true), 4),
        [0xFF, 0xFE, ..] => (Utf16(bigEndian: false), 2),
        [0xFE, 0xFF, ..] => (Utf16(bigEndian: true), 2),
        _ when named is not null => (Named(named, flag), 0),
        _ => (UnmarkedUtf16(head), 0),
    };

    /// <returns>Null for UTF-8.</returns>
    public static Encoding? Named(string name, string flag)
    {
        string spelled = name.ToLowerInvariant();
        if (spelled is "utf-8" or "utf8")
        {
            return null;
        }

        var (writing, reading) = (EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback);
        try
        {
            return int.TryParse(spelled.StartsWith("cp", StringComparison.Ordinal) ? spelled[2..] : spelled, out int page)
                ? CodePagesEncodingProvider.Instance.GetEncoding(page, writing, reading)
                    ?? Encoding.GetEncoding(page, writing, reading)
                : CodePagesEncodingProvider.Instance.GetEncoding(name, writing, reading)
                    ?? Encoding.GetEncoding(name, writing, reading);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new InputException(
                $"The encoding '{name}' is not known. Pass {flag} with a name such as utf-16 or windows-1252.", error);
        }
    }

    public static Stream ToUtf8(Stream stream, Encoding encoding, InputFile file) =>
        new Strict(Encoding.CreateTranscodingStream(stream, encoding, Encoding.UTF8), encoding, file);

    /// <summary>
    /// Decodes Windows-1252, if the text looks like it: accented letters among plain ones. Other scripts' code pages give
    /// runs of high bytes, and nothing tells which of them it is.
    /// </summary>
    public static byte[]? FromWestern(ReadOnlySpan<byte> text)
    {
        int run = 0, high = 0;
        byte previous = 0;
        foreach (byte letter in text)
        {
            // A pair that is good UTF-8 shows a damaged name in that encoding.
            bool utf8 = previous is >= 0xC2 and <= 0xD1 && letter is >= 0x80 and <= 0xBF;
            previous = letter;
            run = letter < 0x80 ? 0 : run + 1;
            high += letter >> 7;
            if (utf8 || run > 2 || letter is 0x81 or 0x8D or 0x8F or 0x90 or 0x9D)
            {
                return null;
            }
        }

        return high > 1 && high == text.Length
            ? null
            : Encoding.UTF8.GetBytes(CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetString(text));
    }

    private static UnicodeEncoding Utf16(bool bigEndian) => new(bigEndian, byteOrderMark: false, throwOnInvalidBytes: true);

    /// <summary>Digits, separators and line ends put a zero in every other byte, and text never has two in one unit.</summary>
    private static UnicodeEncoding? UnmarkedUtf16(ReadOnlySpan<byte> head)
    {
        int units = Math.Min(head.Length, 512) / 2, even = 0, odd = 0;
        for (int unit = 0; unit < units; unit++)
        {
            if (head[2 * unit] == 0 && head[(2 * unit) + 1] == 0)
            {
                return null;
            }

            even += head[2 * unit] == 0 ? 1 : 0;
            odd += head[(2 * unit) + 1] == 0 ? 1 : 0;
        }

        return units >= 3 && Math.Abs(even - odd) * 4 > units ? Utf16(bigEndian: even > odd) : null;
    }

    private sealed class Strict(Stream decoder, Encoding encoding, InputFile file) : ForwardStream(decoder)
    {
        protected override int ReadSome(Span<byte> buffer)
        {
            try
            {
                return Inner.Read(buffer);
            }
            catch (DecoderFallbackException error)
            {
                throw file.Error(
                    $"it is not valid {encoding.WebName}. It is damaged, or needs another {file.EncodingFlag}.", error);
            }
        }
    }
}
