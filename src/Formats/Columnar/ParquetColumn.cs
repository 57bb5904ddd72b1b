using System.Globalization;
using System.Numerics;
using System.Text;
using BspGraph.Formats.Text;

namespace BspGraph.Formats.Columnar;

/// <summary>One column of one row group: a <c>long?[]</c>, a <c>double?[]</c> or a <c>string?[]</c>.</summary>
internal sealed class ParquetColumn(Array values)
{
    private readonly long?[]? _integers = values as long?[];
    private readonly double?[]? _reals = values as double?[];
    private readonly string?[]? _texts = values as string?[];

    public int Count { get; } = values.Length;

    public static ParquetColumn OfIntegers<T>(T?[] values)
        where T : struct, IBinaryInteger<T> =>
            new(Array.ConvertAll(values, value => value is { } some ? long.CreateChecked(some) : (long?)null));

    /// <summary>By way of text, a float's 0.1 becomes a double's 0.1.</summary>
    public static ParquetColumn OfText<T>(T?[] values)
        where T : struct =>
            new(Array.ConvertAll(values, value => value is null ? null : Convert.ToString(value, CultureInfo.InvariantCulture)));

    public long? IntegerAt(int row) => _integers?[row];

    /// <summary>The value as UTF-8, and nothing for a null.</summary>
    public byte[] TextAt(int row) => Encoding.UTF8.GetBytes(
        _texts?[row]
        ?? _integers?[row]?.ToString(CultureInfo.InvariantCulture)
        ?? _reals?[row]?.ToString(CultureInfo.InvariantCulture)
        ?? "");

    /// <exception cref="BadLineException">It is no number.</exception>
    public double WeightAt(int row) => _reals?[row] ?? _integers?[row] ?? Numbers.Weight(TextAt(row));
}
