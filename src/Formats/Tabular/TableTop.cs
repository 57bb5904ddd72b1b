using BspGraph.Formats.Text;

namespace BspGraph.Formats.Tabular;

/// <summary>A table's columns and first rows, in whatever format it is stored.</summary>
internal sealed class TableTop(string[]? names, int width, List<SampleRow> rows)
{
    private const int ShownColumns = 12;

    private readonly ColumnProfile?[] _profiles = new ColumnProfile?[width];

    public string[]? Names => names;

    public int Width => width;

    public List<SampleRow> Rows => rows;

    /// <summary>The columns as their writer saw them, where they are stored in another order.</summary>
    public int[]? Order { get; init; }

    /// <summary>The names of the <c>key=value</c> folders above the file.</summary>
    public string[] FolderNames { get; init; } = [];

    public ColumnProfile this[int column] => _profiles[column] ??= new ColumnProfile(rows, column);

    public ColumnPair Pair(int one, int other) => new(this[one], this[other]);

    /// <summary>Whether most of a column's filled fields are numbers.</summary>
    public bool IsNumeric(int column) =>
        rows.FindAll(row => row.IsNumber(column)).Count is > 0 and var numbers
            && 2 * numbers >= rows.FindAll(row => row[column] != "").Count;

    public string Describe(int column) => ColumnNames.Describe(names, column);

    /// <summary>Each column's number, name and first values.</summary>
    public string Show()
    {
        var shown = Enumerable.Range(0, Math.Min(width, ShownColumns)).Select(column =>
        {
            var values = rows.Select(row => row[column]).Where(value => value != "").Take(3);
            string name = names is null || names[column] == "" ? "" : " " + Wording.Quote(names[column]);
            return $"{column + 1}{name} ({string.Join(", ", values.Select(value => Wording.Plain(value, 20)))})";
        });
        return string.Join("; ", shown) + (width > ShownColumns ? $"; and {width - ShownColumns} more" : "");
    }
}
