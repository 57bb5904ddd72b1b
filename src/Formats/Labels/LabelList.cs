using System.Globalization;
using System.Text;
using BspGraph.Formats.Files;
using BspGraph.Formats.Tabular;
using BspGraph.Formats.Text;

namespace BspGraph.Formats.Labels;

/// <summary>Collects vertices and their labels as text, and numbers the labels.</summary>
internal sealed class LabelList(MissingMarkers missing)
{
    private readonly List<string> _vertices = [];
    private readonly List<int> _groups = [];
    private readonly Dictionary<string, int> _groupOf = [];

    public int Count => _vertices.Count;

    /// <summary>
    /// Numbers the labels of files that go into one run, so that the same label has the same number in all. A file of integers
    /// keeps their values. Other labels take the free numbers from 0 in text order, so the order of the rows does not matter.
    /// </summary>
    public static VertexLabels[] Number(LabelList[] lists)
    {
        var numbers = new Dictionary<string, long>();
        Array.ForEach(lists, list => list.AddOwnNumbers(numbers));
        var (taken, next) = (numbers.Values.ToHashSet(), 0L);
        foreach (string label in lists.SelectMany(list => list._groupOf.Keys).Where(label => !numbers.ContainsKey(label))
            .Distinct().Order(StringComparer.Ordinal))
        {
            while (taken.Contains(next))
            {
                next++;
            }

            numbers[label] = next++;
        }

        return Array.ConvertAll(lists, list =>
        {
            long[] ofGroup = [.. list._groupOf.Keys.Select(label => numbers[label])];
            return new VertexLabels(list._vertices, list._groups.ConvertAll(group => ofGroup[group]));
        });
    }

    /// <summary>An empty or missing label leaves the vertex without one.</summary>
    public void Add(InputFile file, ReadOnlySpan<byte> vertex, ReadOnlySpan<byte> label)
    {
        if (!label.IsEmpty && !missing.Match(label))
        {
            Add(Encoding.UTF8.GetString(file.DecodeId(vertex)), TableSample.Decode(label));
        }
    }

    /// <summary>In a bare list, every <paramref name="vertex"/> is null.</summary>
    public void Add(string? vertex, string label)
    {
        if (!_groupOf.TryGetValue(label, out int group))
        {
            _groupOf[label] = group = _groupOf.Count;
        }

        if (vertex is not null)
        {
            _vertices.Add(vertex);
        }

        _groups.Add(group);
    }

    /// <summary>
    /// The labels that commonly mean none. Clustering tools mark noise with -1, unless other labels are negative too.
    /// </summary>
    public IEnumerable<string> LikelyMissing() => missing.AreNamed
        ? []
        : MissingMarkers.Usual.Concat(_groupOf.Keys.Count(label => label is ['-', ..]) == 1 ? ["-1", "-1.0"] : [])
            .Where(_groupOf.ContainsKey);

    private static bool IsPlainInteger(string text, out long number) =>
        long.TryParse(text, CultureInfo.InvariantCulture, out number) && number.ToString(CultureInfo.InvariantCulture) == text;

    /// <summary>Among integers, <c>1.0</c> and <c>1e+05</c> are other spellings of them.</summary>
    private void AddOwnNumbers(Dictionary<string, long> numbers)
    {
        var (own, anyPlain) = (new Dictionary<string, long>(), false);
        foreach (string label in _groupOf.Keys)
        {
            bool plain = IsPlainInteger(label, out long number);
            if (!plain && !Numbers.IsRespelledInteger(Encoding.UTF8.GetBytes(label), out number))
            {
                return;
            }

            (own[label], anyPlain) = (number, anyPlain || plain);
        }

        foreach (var (label, number) in anyPlain ? own : [])
        {
            numbers[label] = number;
        }
    }
}
