using BspGraph.Formats.Text;

namespace BspGraph.Formats.Sparse;

/// <summary>
/// Lines of the formats whose comments start with a percent sign, and in which a line's number can have a meaning.
/// </summary>
internal static class PercentLines
{
    public static bool IsComment(ReadOnlySpan<byte> trimmed) => trimmed is [(byte)'%', ..];

    public static bool IsFilled(ReadOnlySpan<byte> trimmed) => trimmed is [not (byte)'%', ..];

    public static int CountFilled(ReadOnlySpan<byte> block) => Count(block, withEmpty: false);

    public static int CountWithEmpty(ReadOnlySpan<byte> block) => Count(block, withEmpty: true);

    private static int Count(ReadOnlySpan<byte> block, bool withEmpty)
    {
        int lines = 0;
        for (int at = 0; at < block.Length;)
        {
            var line = Lines.Trim(Lines.Take(block, ref at));
            lines += IsFilled(line) || (withEmpty && line.IsEmpty) ? 1 : 0;
        }

        return lines;
    }
}
