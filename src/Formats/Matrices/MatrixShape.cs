using System.Globalization;
using BspGraph.Formats.Tabular;
using BspGraph.Formats.Text;

namespace BspGraph.Formats.Matrices;

/// <summary>How a dense adjacency matrix is laid out in a table, and the evidence that the table is one.</summary>
internal sealed class MatrixShape
{
    /// <summary>Up to this size a square table is as likely a few weighted edges, so it needs every sign of a matrix.</summary>
    private const int Small = 4;

    private readonly bool _isWhole;

    private MatrixShape(List<SampleRow> rows, bool isWhole, bool? hasHeader)
    {
        _isWhole = isWhole;
        var (top, next) = (rows[0], rows[Math.Min(1, rows.Count - 1)]);
        bool lacksCorner = top[0] != "" && (top.IsCut ? top[0] == next[0] && !IsCell(top[0]) : next.Width == top.Width + 1);
        bool onlyRowsAreNamed = isWhole && rows.Count == top.Width - 1 && top[0] != ""
            && Array.TrueForAll(top.Fields[1..], IsCell);
        bool countsColumns = top.CountsFromZero(0) && (isWhole ? rows.Count == top.Width + 1 : top.Width > rows.Count);
        bool wordy = top[0] == "" || !Array.TrueForAll(top.Fields[..^1], IsCell);
        Header = hasHeader ?? (lacksCorner || countsColumns || (wordy && !onlyRowsAreNamed)) ? top : null;
        Rows = Header is null ? rows : rows[1..];
        FirstCell = Header is null ? (IsCell(top[0]) ? 0 : 1)
            : lacksCorner || top[0] == "" || !IsCell(next[0]) || (!top.IsNumber(0) && top.IsInteger(1)) ? 1
            : 0;
        FirstName = lacksCorner ? 0 : FirstCell;
        Size = Header is null ? top.Width - FirstCell : top.Width - FirstName;
        Names = Header?.Fields[FirstName..];
        IsCut = top.IsCut || next.IsCut;
        MatchRowsToColumns();
    }

    public SampleRow? Header { get; }

    /// <summary>The sample's rows of cells.</summary>
    public List<SampleRow> Rows { get; }

    /// <summary>1 if each row starts with a name or a number of its own, and otherwise 0.</summary>
    public int FirstCell { get; }

    /// <summary>The header's field that names the first column of cells.</summary>
    public int FirstName { get; }

    /// <summary>Whether a row's own name says which vertex it is. Otherwise row i is the vertex of column i.</summary>
    public bool RowsGoByName { get; private set; }

    /// <summary>The columns' vertices, where the rows' names must stand in for the header's.</summary>
    public string[]? NamesFromRows { get; private set; }

    /// <summary>Whether the sample has each cell's value in its mirror cell too.</summary>
    public bool IsSymmetric => !HasStrangeRows && MirrorsItself();

    /// <summary>Whether some row is named after no column.</summary>
    public bool HasStrangeRows => Array.IndexOf(Places, -1) >= 0;

    private string[]? Names { get; }

    /// <summary>The columns of cells that the sample shows.</summary>
    private int Size { get; }

    private bool IsCut { get; }

    /// <summary>The column of each row's vertex, or -1.</summary>
    private int[] Places { get; set; } = [];

    private bool CouldBeSquare => _isWhole ? Rows.Count == Size && !IsCut : Size >= Rows.Count && Size > 2 * Small;

    /// <returns>Null if the table is no matrix.</returns>
    /// <exception cref="InputException">It could be a matrix or a list.</exception>
    public static MatrixShape? Find(TableSample sample, ReadOptions options)
    {
        var rows = BelowTitle(sample);
        try
        {
            return sample.FirstComments is [['%', ..], ..] ? null : Find(rows, sample.IsWhole, options.Header);
        }
        catch (BadLineException bad)
        {
            throw sample.Error(rows[0], bad.Message);
        }
    }

    /// <exception cref="BadLineException">It could be a matrix or a list.</exception>
    public static MatrixShape? Find(List<SampleRow> rows, bool isWhole, bool? hasHeader)
    {
        // A long, narrow list of numbers must cost nothing here.
        bool possible = rows is [var top, var next, _, ..] && Math.Max(top.Width, next.Width) >= 3
            && (top.Width + 1 >= rows.Count || !top.IsNumber(0))
            && Array.TrueForAll(next.Fields[1..Math.Max(1, next.Width - 1)], IsCell);
        return possible && new MatrixShape(rows, isWhole, hasHeader) is var shape && shape.HoldsOnlyCells() && shape.IsEvident()
            ? shape
            : null;
    }

    /// <summary>The layout of a table that is known to be a matrix, and has rows.</summary>
    public static MatrixShape Of(TableSample sample, ReadOptions options) =>
        new(BelowTitle(sample), sample.IsWhole, options.Header);

    /// <summary>Whether the text says that there is no edge, or says that there is one, without a number.</summary>
    public static double? ValueOfWord(string text) => text switch
    {
        "True" or "TRUE" or "true" => 1,
        "False" or "FALSE" or "false" or "-" => 0,
        _ => MissingMarkers.IsEmptyOrUsual(text) ? 0 : null,
    };

    private static List<SampleRow> BelowTitle(TableSample sample)
    {
        var rows = sample.Rows;
        int top = 0;
        while (top < Math.Min(3, rows.Count - 2) && !rows[top].IsNumber(0) && !rows[top].IsCut
            && rows[top].Width + 1 < rows[top + 2].Width)
        {
            top++;
        }

        return top == 0 ? rows : rows[top..];
    }

    private static bool IsCell(string text) => !double.IsNaN(ValueOf(text));

    /// <summary>Good enough to compare cells by. NaN for what is no cell.</summary>
    private static double ValueOf(string text) => text == "0" ? 0
        : ValueOfWord(text) is { } word ? word
        : double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value
        : double.NaN;

    private void MatchRowsToColumns()
    {
        string[] labels = [.. Rows.Select(row => row[0])];
        Places = [.. Enumerable.Range(0, Rows.Count)];
        if (FirstCell == 0)
        {
            return;
        }

        // R turns "Ann Lee" into Ann.Lee and 7 into X7 or V7 in the header alone.
        bool respelled = Names is null || (_isWhole && Names.Length == labels.Length && !Names.SequenceEqual(labels)
            && Names.Zip(labels, (name, label) => (Name: ColumnNames.Key(name), Label: ColumnNames.Key(label)))
                .All(keys => keys.Name == keys.Label || keys.Name == "x" + keys.Label || keys.Name == "v" + keys.Label));
        if (respelled)
        {
            NamesFromRows = labels;
            return;
        }

        int[] places = Array.ConvertAll(labels, label => Array.IndexOf(Names!, label));
        bool onlyNumbered = Header![0] is "" or "V1" && Array.TrueForAll(places, place => place < 0)
            && new ColumnProfile(Rows, 0).CountsUp;
        RowsGoByName = !onlyNumbered;
        Places = onlyNumbered ? Places : IsCut ? Array.ConvertAll(places, place => place < 0 ? int.MaxValue : place) : places;
    }

    /// <summary>Only under a header can a row's last cells be empty: elsewhere its length is what tells a matrix.</summary>
    private bool HoldsOnlyCells() => Rows.TrueForAll(row =>
        (IsCut || row.IsCut || row.Width == FirstCell + Size || (Header is not null && row.Width < FirstCell + Size))
        && row.Fields.Skip(FirstCell).SkipLast(row.IsCut ? 1 : 0).All(IsCell));

    private bool IsEvident()
    {
        const string Choice = "Pass --format matrix if it is an adjacency matrix, or --columns 1,2 if each row is an edge.";
        if (RowsGoByName && !Rows[0].IsInteger(0))
        {
            int shared = Places.Count(place => place is >= 0 and < int.MaxValue);
            bool meet = shared >= 2 && 2 * shared >= Math.Min(Size, Rows.Count);
            return meet && (HasStrangeRows || (_isWhole && !CouldBeSquare))
                ? throw new BadLineException($"its rows and columns share some names but not all. {Choice}")
                : meet;
        }

        if (!CouldBeSquare || HasStrangeRows || Size < 3 || (Names is not null && ColumnNames.HasEnds(Names)))
        {
            return false;
        }

        var cells = Rows.SelectMany(row => row.Fields.Skip(FirstCell).Take(32)).Select(ValueOf).ToList();
        bool noLoops = Enumerable.Range(0, Rows.Count).All(row => Cell(row, Places[row]) is 0 or double.NaN);
        bool binary = cells.TrueForAll(cell => cell is 0 or 1);
        bool startsWithZeros =
            3 * Rows.Count(row => ValueOf(row[FirstCell]) == 0 && ValueOf(row[FirstCell + 1]) == 0) >= Rows.Count;
        if (Size > Small ? noLoops || binary || startsWithZeros || IsSymmetric || RowsGoByName
            : (noLoops && (binary || IsSymmetric)) || (binary && IsSymmetric))
        {
            return true;
        }

        bool doubtful = _isWhole && (Size > Small || noLoops || binary || 3 * cells.Count(cell => cell == 0) > cells.Count);
        return doubtful ? throw new BadLineException($"the table is square and holds only numbers. {Choice}") : false;
    }

    /// <summary>NaN where the sample does not reach.</summary>
    private double Cell(int row, int column) => column >= Size || (Rows[row].IsCut && FirstCell + column + 1 >= Rows[row].Width)
        ? double.NaN
        : ValueOf(Rows[row][FirstCell + column]);

    private bool MirrorsItself()
    {
        for (int one = 0; one < Rows.Count; one++)
        {
            for (int other = 0; other < one; other++)
            {
                var (there, back) = (Cell(one, Places[other]), Cell(other, Places[one]));
                if (!double.IsNaN(there) && !double.IsNaN(back) && there != back)
                {
                    return false;
                }
            }
        }

        return true;
    }
}
