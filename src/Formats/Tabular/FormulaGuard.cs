using BspGraph.Formats.Text;

namespace BspGraph.Formats.Tabular;

/// <summary>
/// Keeps a spreadsheet from running text in a CSV file, by an apostrophe before it. Text that already starts with apostrophes
/// and a formula gets one more, so reading can always take one off.
/// </summary>
internal static class FormulaGuard
{
    public static bool Needs(ReadOnlySpan<byte> text) =>
        text.TrimStart((byte)'\'').TrimStart((byte)' ') is [var first, ..] && "=+-@\t\r"u8.Contains(first)
        && !Numbers.IsInteger(text.TrimStart((byte)'\''));

    public static ReadOnlySpan<byte> Remove(ReadOnlySpan<byte> text, byte separator) =>
        separator == ',' && text is [(byte)'\'', ..] && Needs(text) ? text[1..] : text;
}
