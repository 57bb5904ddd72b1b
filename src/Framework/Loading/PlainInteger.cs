using System.Buffers.Text;

namespace BspGraph.Loading;

/// <summary>
/// An id is a number only if the number prints as the same text, so <c>007</c>, <c>+7</c> and <c>-0</c> are text.
/// </summary>
internal static class PlainInteger
{
    public static bool TryParse(ReadOnlySpan<byte> text, out long value)
    {
        value = 0;
        return text is not ([] or [(byte)'+', ..] or [(byte)'0', _, ..] or [(byte)'-', (byte)'0', ..])
            && Utf8Parser.TryParse(text, out value, out int length)
            && length == text.Length;
    }
}
