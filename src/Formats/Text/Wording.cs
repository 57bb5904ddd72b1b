using System.Text;

namespace BspGraph.Formats.Text;

/// <summary>Puts a file's text into messages.</summary>
internal static class Wording
{
    private const int Longest = 60;

    public static string Quote(ReadOnlySpan<byte> text) =>
        Quote(Encoding.UTF8.GetString(text[..Math.Min(text.Length, 4 * Longest)]));

    public static string Quote(string text) => $"'{Plain(text)}'";

    /// <summary>Shortened, and without the control characters that would steer a terminal.</summary>
    public static string Plain(string text, int longest = Longest)
    {
        var plain = new StringBuilder();
        foreach (char letter in text.AsSpan(0, Math.Min(text.Length, longest)))
        {
            plain.Append(letter == '\t' ? ' ' : char.IsControl(letter) ? '?' : letter);
        }

        return plain.Append(text.Length > longest ? "..." : "").ToString();
    }

    public static string List(IEnumerable<string> names) => Plain(string.Join(", ", names), 4 * Longest);

    public static string Fields(int count) => count == 1 ? "1 field" : $"{count} fields";
}
