using System.Globalization;
using System.Numerics;
using System.Text;
using System.Text.Unicode;
using Apache.Arrow;
using Apache.Arrow.Arrays;
using Apache.Arrow.Types;
using BspGraph.Formats.Tabular;
using BspGraph.Formats.Text;

namespace BspGraph.Formats.Columnar;

/// <summary>One column of one batch, whatever its type, as ids or as weights.</summary>
internal sealed class BatchColumn
{
    private readonly string _name;
    private readonly IArrowArray? _array;
    private readonly long[]? _integers;
    private readonly BatchColumn? _dictionary;
    private readonly byte[] _scratch = new byte[32];

    /// <summary>A column of nulls, of one text throughout, or of integers that the file does not store.</summary>
    public BatchColumn(string name, string text = "", long[]? integers = null) =>
        (_name, Constant, _integers) = (name, Encoding.UTF8.GetBytes(text), integers);

    public BatchColumn(string name, IArrowArray array)
    {
        array = array is ExtensionArray extension ? extension.Storage : array;
        (_name, _array) = (name, array);
        _dictionary = array is DictionaryArray coded ? new BatchColumn(name, coded.Dictionary) : null;
        _integers = ((array as DictionaryArray)?.Indices ?? array) switch
        {
            Int64Array values => values.Values.ToArray(),
            Int32Array values => Widen(values.Values),
            Int16Array values => Widen(values.Values),
            Int8Array values => Widen(values.Values),
            UInt32Array values => Widen(values.Values),
            UInt16Array values => Widen(values.Values),
            UInt8Array values => Widen(values.Values),
            UInt64Array values when !values.Values.ContainsAnyInRange(1UL << 63, ulong.MaxValue) => Widen(values.Values),
            _ => null,
        };
    }

    /// <summary>All the values, if they are integers and none is missing.</summary>
    public long[]? Integers => _dictionary is null && _array is not { NullCount: not 0 } ? _integers : null;

    private byte[] Constant { get; } = [];

    /// <summary>The value as UTF-8, and nothing for a null or a NaN. It lasts until the next call.</summary>
    /// <exception cref="BadLineException">It can be no id.</exception>
    public ReadOnlySpan<byte> TextAt(int row) => _array switch
    {
        _ when _array?.IsNull(row) == true => default,
        _ when _dictionary is not null => _dictionary.TextAt(checked((int)_integers![row])),
        _ when _integers is not null => Spell(_integers[row]),
        null => Constant,
        BinaryArray bytes => AsText(bytes.GetBytes(row)),
        LargeBinaryArray bytes => AsText(bytes.GetBytes(row)),
        BinaryViewArray bytes => AsText(bytes.GetBytes(row)),
        UInt64Array values => Spell(values.Values[row]),
        DoubleArray values => SpellReal(values.Values[row], exactUpTo: 1L << 53),
        FloatArray values => SpellReal(Numbers.Widen(values.Values[row]), exactUpTo: 1 << 24),
        HalfFloatArray values => SpellReal((double)values.Values[row], exactUpTo: 1 << 11),
        BooleanArray values => values.GetValue(row) == true ? "True"u8 : "False"u8,
        Decimal32Array values => Encoding.UTF8.GetBytes(values.GetString(row)!),
        Decimal64Array values => Encoding.UTF8.GetBytes(values.GetString(row)!),
        Decimal128Array values => Encoding.UTF8.GetBytes(values.GetString(row)),
        Decimal256Array values => Encoding.UTF8.GetBytes(values.GetString(row)!),
        FixedSizeBinaryArray bytes => bytes.GetBytes(row) is { Length: 16 } uuid
            ? Encoding.UTF8.GetBytes(new Guid(uuid, bigEndian: true).ToString())
            : AsText(bytes.GetBytes(row)),
        _ => throw new BadLineException($"the column {Wording.Quote(_name)} holds neither numbers nor text. Choose another."),
    };

    /// <exception cref="BadLineException">It is no number.</exception>
    public double WeightAt(int row) => RealAt(row) ?? Numbers.Weight(TextAt(row));

    /// <summary>
    /// The value as a text file would have it, for a sample. A column that nobody asks for must not fail the read.
    /// </summary>
    public string Show(int row)
    {
        if (_array is { Data.DataType: TimestampType or DateType } && !_array.IsNull(row))
        {
            return (_array switch
            {
                TimestampArray times => times.GetTimestamp(row)?.DateTime,
                Date32Array dates => dates.GetDateTime(row),
                _ => ((Date64Array)_array).GetDateTime(row),
            })?.ToString("s", CultureInfo.InvariantCulture) ?? "";
        }

        if (_integers is null && RealAt(row) is { } real)
        {
            return double.IsNaN(real) ? "" : real.ToString(double.IsInteger(real) ? "F1" : "R", CultureInfo.InvariantCulture);
        }

        try
        {
            return TableSample.Decode(TextAt(row));
        }
        catch (BadLineException)
        {
            return "?";
        }
    }

    private static long[] Widen<T>(ReadOnlySpan<T> values)
        where T : IBinaryInteger<T>
    {
        var wide = new long[values.Length];
        for (int row = 0; row < wide.Length; row++)
        {
            wide[row] = long.CreateTruncating(values[row]);
        }

        return wide;
    }

    private double? RealAt(int row) => _array switch
    {
        _ when _array?.IsNull(row) == true => null,
        DoubleArray values => values.Values[row],
        FloatArray values => Numbers.Widen(values.Values[row]),
        HalfFloatArray values => (double)values.Values[row],
        _ => _dictionary is null ? _integers?[row] : _dictionary.RealAt(checked((int)_integers![row])),
    };

    private ReadOnlySpan<byte> AsText(ReadOnlySpan<byte> bytes) => Utf8.IsValid(bytes) && !bytes.Contains((byte)0)
        ? bytes
        : throw new BadLineException(
            $"the column {Wording.Quote(_name)} holds bytes that are not text. Write them in hexadecimal.");

    private ReadOnlySpan<byte> Spell<T>(T number)
        where T : IUtf8SpanFormattable
    {
        number.TryFormat(_scratch, out int length, default, CultureInfo.InvariantCulture);
        return _scratch.AsSpan(0, length);
    }

    /// <summary>pandas turns a column of integers into floats at its first gap.</summary>
    private ReadOnlySpan<byte> SpellReal(double number, long exactUpTo) => double.IsNaN(number) ? default
        : !double.IsInteger(number) ? Spell(number)
        : Math.Abs(number) <= exactUpTo ? Spell((long)number)
        : throw new BadLineException(
            $"the column {Wording.Quote(_name)} holds floats too large to tell ids apart. Write the ids as integers or text.");
}
