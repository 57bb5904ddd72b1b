namespace BspGraph.Formats.Tabular;

/// <summary>
/// Two columns whose names differ in one mark only, as <c>drug_a</c> and <c>drug_b</c>, or <c>id_l</c> and <c>id_r</c>.
/// </summary>
/// <param name="Source">The column with the first mark.</param>
/// <param name="Target">The column with the second.</param>
/// <param name="Stem">The rest of the name, as a key.</param>
internal sealed record NamePair(int Source, int Target, string Stem)
{
    private const int MostColumns = 256;

    private static readonly string[] _marks =
    [
        "a", "b", "1", "2", "0", "1", "l", "r", "left", "right", "i", "j", "u", "v", "first", "second", "from", "to",
        "source", "target", "src", "dst", "head", "tail", "subject", "object", "s", "o", "parent", "child", "row", "col",
    ];

    public static List<NamePair> Find(string[] names)
    {
        var words = Array.ConvertAll(names[..Math.Min(names.Length, MostColumns)], ColumnNames.WordsOf);
        var pairs = new List<NamePair>();
        for (int one = 0; one < words.Length; one++)
        {
            for (int other = 0; other < words.Length; other++)
            {
                if (StemOf(words[one], words[other]) is { } stem)
                {
                    pairs.Add(new NamePair(one, other, stem));
                }
            }
        }

        // x1, x2 and x3 are a series, and so are a, b and c.
        string[] keys = Array.ConvertAll(words, name => string.Concat(name));
        return pairs.FindAll(pair => keys[pair.Target] is not [.. var start, ('1' or '2' or 'b') and var mark]
            || keys[pair.Source][^1] != mark - 1
            || (Array.IndexOf(keys, start + (char)(mark + 1)) < 0 && Array.IndexOf(keys, start + (char)(mark - 2)) < 0));
    }

    private static string? StemOf(List<string> one, List<string> other)
    {
        int differing = -1;
        for (int word = 0; word < one.Count && one.Count == other.Count; word++)
        {
            if (one[word] != other[word])
            {
                differing = differing == -1 ? word : -2;
            }
        }

        bool paired = differing >= 0 && AreRoles(one[differing], other[differing]);
        for (int mark = 0; differing >= 0 && mark < _marks.Length; mark += 2)
        {
            paired |= one[differing] == _marks[mark] && other[differing] == _marks[mark + 1];
        }

        return paired ? string.Concat(one[..differing]) + string.Concat(one[(differing + 1)..]) : null;
    }

    /// <summary>As <c>caller</c> and <c>callee</c>, or <c>citing</c> and <c>cited</c>.</summary>
    private static bool AreRoles(string one, string other) => other is [_, _, _, .., 'e', 'e' or 'd']
        && other[..^2] is var verb && (one == verb + "er" || one == verb + "or" || one == verb + "ing");
}
