namespace BspGraph.Cli;

internal static class Spelling
{
    /// <summary>" Did you mean ...?" if one of the names is close to the word, and otherwise nothing.</summary>
    public static string Suggest(string word, IEnumerable<string> names)
    {
        word = word.ToLowerInvariant();
        string? nearest = names.MinBy(name => Distance(word, name));
        bool close = nearest is not null && Distance(word, nearest) <= Math.Min(3, (word.TrimStart('-').Length + 1) / 3);
        return close ? $" Did you mean {nearest}?" : "";
    }

    /// <summary>The edits from one word to the other, with a swap of two neighbours as one edit.</summary>
    private static int Distance(string a, string b)
    {
        int[][] cost = new int[a.Length + 1][];
        for (int i = 0; i <= a.Length; i++)
        {
            cost[i] = new int[b.Length + 1];
            for (int j = 0; j <= b.Length; j++)
            {
                if (i == 0 || j == 0)
                {
                    cost[i][j] = i + j;
                    continue;
                }

                bool swapped = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
                int replace = a[i - 1] == b[j - 1] ? cost[i - 1][j - 1] : 1 + (swapped ? cost[i - 2][j - 2] : cost[i - 1][j - 1]);
                cost[i][j] = Math.Min(replace, 1 + Math.Min(cost[i - 1][j], cost[i][j - 1]));
            }
        }

        return cost[a.Length][b.Length];
    }
}
