using System.Globalization;
using System.Text;
using BspGraph.Formats.Files;
using BspGraph.Formats.Tabular;

namespace BspGraph.Formats.Labels;

/// <summary>Collects vertices and their labels as text, and numbers the labels.</summary>
internal sealed class LabelList
{
    private readonly List<string> _vertices = [];
    private readonly List<int> _groups = [];
    private readonly Dictionary<string, int> _groupOf = [];

    public int Count => _vertices.Count;

    /// <summary>An empty label leaves the vertex without one.</summary>
    public void Add(InputFile file, ReadOnlySpan<byte> vertex, ReadOnlySpan<byte> label)
    {
        if (!label.IsEmpty)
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
    /// Integer labels keep their values. Others count from 0 in text order, so the order of the rows does not matter.
    /// </summary>
    public VertexLabels Build()
    {
        var numbers = new long[_groupOf.Count];
        string[] labels = [.. _groupOf.Keys];
        if (!Array.TrueForAll(labels, label => IsPlainInteger(label, out numbers[_groupOf[label]])))
        {
            Array.Sort(labels, StringComparer.Ordinal);
            for (int rank = 0; rank < labels.Length; rank++)
            {
                numbers[_groupOf[labels[rank]]] = rank;
            }
        }

        return new VertexLabels(_vertices, _groups.ConvertAll(group => numbers[group]));
    }

    private static bool IsPlainInteger(string text, out long number) =>
        long.TryParse(text, CultureInfo.InvariantCulture, out number) && number.ToString(CultureInfo.InvariantCulture) == text;
}
