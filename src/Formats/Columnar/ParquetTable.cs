using BspGraph.Formats.Files;
using BspGraph.Formats.Text;
using Parquet;
using Parquet.Schema;

namespace BspGraph.Formats.Columnar;

/// <summary>A Parquet file's plain columns, read one row group at a time, for one thread.</summary>
internal sealed class ParquetTable : IDisposable
{
    /// <summary>The key in a file's metadata under which we say whether its edges are directed.</summary>
    public const string DirectedKey = "bspgraph.directed";

    private static readonly Type[] _numbers =
    [
        typeof(long), typeof(int), typeof(short), typeof(sbyte), typeof(ulong), typeof(uint), typeof(ushort), typeof(byte),
        typeof(double), typeof(float), typeof(decimal),
    ];

    private readonly RandomAccessFile _file;
    private readonly ParquetStructure _structure;
    private readonly ParquetReader _reader;
    private readonly DataField[] _fields;

    public ParquetTable(InputFile input)
    {
        _file = new RandomAccessFile(input);
        _structure = new ParquetStructure(_file);
        try
        {
            _structure.CheckFooter();
            var options = new ParquetOptions { TreatByteArrayAsString = true };
            _reader = Guard(() => ParquetReader.CreateAsync(_structure.Stream, options).GetAwaiter().GetResult());
            _fields = Guard(() => _reader.Schema.Fields.OfType<DataField>().Where(field => !field.IsArray).ToArray());
            Names = Array.ConvertAll(_fields, field => field.Name);
            Groups = Guard(() => _reader.RowGroupCount);
            Directed = Guard(() =>
                _reader.CustomMetadata.TryGetValue(DirectedKey, out string? text) ? text == "true" : (bool?)null);
        }
        catch
        {
            _file.Dispose();
            throw;
        }
    }

    public string[] Names { get; }

    public int Groups { get; }

    public bool? Directed { get; }

    public bool IsNumeric(int column) => _numbers.Contains(_fields[column].ClrType);

    public ParquetColumn Read(int group, int column) => Guard(() =>
    {
        using var reader = _reader.OpenRowGroupReader(group);
        var field = _fields[column];
        _structure.CheckColumn(reader.GetMetadata(field)?.MetaData, reader.RowCount);
        int rows = (int)reader.RowCount;

        T?[] Values<T>()
            where T : struct
        {
            var values = new T?[rows];
            if (field.IsNullable)
            {
                reader.ReadAsync<T>(field, values.AsMemory()).AsTask().GetAwaiter().GetResult();
                return values;
            }

            var plain = new T[rows];
            reader.ReadAsync<T>(field, plain.AsMemory()).AsTask().GetAwaiter().GetResult();
            return Array.ConvertAll(plain, value => (T?)value);
        }

        string?[] Strings()
        {
            var values = new string?[rows];
            reader.ReadAsync(field, values.AsMemory()).AsTask().GetAwaiter().GetResult();
            return values;
        }

        return Type.GetTypeCode(field.ClrType) switch
        {
            TypeCode.Int64 => new ParquetColumn(Values<long>()),
            TypeCode.Int32 => ParquetColumn.OfIntegers(Values<int>()),
            TypeCode.Int16 => ParquetColumn.OfIntegers(Values<short>()),
            TypeCode.SByte => ParquetColumn.OfIntegers(Values<sbyte>()),
            TypeCode.UInt32 => ParquetColumn.OfIntegers(Values<uint>()),
            TypeCode.UInt16 => ParquetColumn.OfIntegers(Values<ushort>()),
            TypeCode.Byte => ParquetColumn.OfIntegers(Values<byte>()),
            TypeCode.Double => new ParquetColumn(Values<double>()),
            TypeCode.Single => ParquetColumn.OfText(Values<float>()),
            TypeCode.UInt64 => ParquetColumn.OfText(Values<ulong>()),
            TypeCode.Decimal => ParquetColumn.OfText(Values<decimal>()),
            TypeCode.Boolean => ParquetColumn.OfText(Values<bool>()),
            _ when field.ClrType == typeof(Guid) => ParquetColumn.OfText(Values<Guid>()),
            _ when field.ClrType == typeof(string) || field.ClrType == typeof(ReadOnlyMemory<char>) =>
                new ParquetColumn(Strings()),
            _ => throw _file.Input.Error(
                $"the column {Wording.Quote(field.Name)} holds neither numbers nor text. Choose another."),
        };
    });

    /// <summary>Names a row by its number in the whole file.</summary>
    public InputException Error(int group, int row, string problem) =>
        new($"{_file.Input.Name}, row {_reader.RowGroups.Take(group).Sum(earlier => earlier.RowCount) + row + 1}: {problem}");

    public void Dispose() => _file.Dispose();

    /// <summary>The library throws many kinds of exception at bad data, and all mean the same to the user.</summary>
    private T Guard<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not InputException)
        {
            throw _file.Input.Error(
                $"it is damaged, or is a kind of Parquet that is not read ({Wording.Plain(error.Message, 160)}). "
                + "Write it again.", error);
        }
    }
}
