using System.Text.Json;
using BspGraph.Formats.Documents;

namespace BspGraph.Formats.Columnar;

/// <summary>A frame's index, which pandas shows first but stores last, or only as a range in the metadata.</summary>
/// <param name="Stored">The names of its levels' columns.</param>
/// <param name="Range">The range, if that is what it is.</param>
internal sealed record PandasIndex(string[] Stored, IndexRange? Range)
{
    public static PandasIndex Of(IReadOnlyDictionary<string, string> metadata)
    {
        if (!metadata.TryGetValue("pandas", out string? json))
        {
            return new PandasIndex([], null);
        }

        using var document = JsonDocument.Parse(json);
        var levels = document.RootElement.Member("index_columns").Items().ToList();
        return new PandasIndex(
            [.. levels.Where(level => level.ValueKind == JsonValueKind.String).Select(level => level.GetString()!)],
            levels is [{ ValueKind: JsonValueKind.Object } range]
                ? new IndexRange(
                    range.Member("name").Text() ?? "",
                    range.Member("start").GetInt64(), range.Member("stop").GetInt64(), range.Member("step").GetInt64())
                : null);
    }

    /// <summary>Whether pandas made the name up, for a level that had none.</summary>
    public static bool IsNameless(string column) => column.StartsWith("__index_level_", StringComparison.Ordinal);
}

internal sealed record IndexRange(string Name, long Start, long Stop, long Step)
{
    /// <summary>A tool that cuts a table into parts leaves each with the range of the whole.</summary>
    public bool Fits(long rows) => Step != 0 && (Stop - Start + Step - Math.Sign(Step)) / Step == rows;
}
