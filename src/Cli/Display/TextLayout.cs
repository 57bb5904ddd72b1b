using System.Text;

namespace BspGraph.Cli;

/// <summary>Wraps help text to the terminal.</summary>
internal static class TextLayout
{
    private const int WidestTerm = 26;

    /// <summary>Terms in one column, and their wrapped texts in a second.</summary>
    public static string Definitions(IEnumerable<(string Term, string Text)> rows)
    {
        List<(string Term, string Text)> all = [.. rows];
        int indent =
            4 + all.Select(row => row.Term.Length).Where(length => length <= WidestTerm).DefaultIfEmpty(WidestTerm).Max();
        return string.Join('\n', all.Select(row =>
            (row.Term.Length > WidestTerm ? $"  {row.Term}\n{new string(' ', indent)}" : $"  {row.Term}".PadRight(indent))
            + Wrap(row.Text, indent)));
    }

    /// <summary>Cells in columns: the first <paramref name="textColumns"/> flush left, and the rest flush right.</summary>
    public static string Table(string[][] rows, int textColumns = 1)
    {
        int[] widths = [.. rows[0].Select((_, column) => rows.Max(row => row[column].Length))];
        return string.Join('\n', rows.Select(row => string.Join("  ", row.Select((cell, column) =>
            column < textColumns ? cell.PadRight(widths[column]) : cell.PadLeft(widths[column])))));
    }

    /// <summary>Wraps text that starts at a column, and indents its later lines to that column.</summary>
    public static string Wrap(string text, int column)
    {
        int width = Math.Max(30, Math.Min(Terminal.OutputWidth, 120) - 1 - column);
        List<string> lines = [];
        foreach (string paragraph in text.TrimEnd().Split('\n'))
        {
            var line = new StringBuilder();
            foreach (string word in paragraph.Split(' '))
            {
                if (line.Length > 0 && line.Length + word.Length > width)
                {
                    lines.Add(line.ToString().TrimEnd());
                    line.Clear();
                }

                line.Append(word).Append(' ');
            }

            lines.Add(line.ToString().TrimEnd());
        }

        return string.Join("\n" + new string(' ', column), lines);
    }
}
