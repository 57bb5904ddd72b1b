using BspGraph.Formats.Tabular;
using BspGraph.Formats.Text;

namespace BspGraph.Formats.EdgeLists;

/// <summary>Two columns, and why they were taken if a reader of the file might expect others.</summary>
internal sealed record Ends(int Source, int Target, string? Reason = null)
{
    /// <summary>Whether the header says that they are an edge's ends.</summary>
    public bool AreNamed { get; init; }

    /// <summary>A warning, where the sample speaks against them too weakly for a refusal.</summary>
    public string? Doubt { get; init; }
}

/// <summary>
/// The one place that decides which columns of a table are an edge's ends. Names that say so go first. The first two columns
/// stand unless the sample speaks against them, and others replace them only on clear evidence. All between is refused.
/// </summary>
internal sealed class EndsGuess
{
    /// <summary>Pairs of columns grow with the square, and ends do not stand far to the right without a name.</summary>
    private const int WeighedColumns = 16;

    private readonly TableTop _table;
    private readonly string[] _names;

    /// <summary>In their writer's order, without a nameless column of row numbers.</summary>
    private readonly int[] _columns;

    private EndsGuess(TableTop table)
    {
        (_table, _names) = (table, table.Names ?? []);
        _columns = table.Order ?? new int[table.Width];
        for (int column = 0; table.Order is null && column < table.Width; column++)
        {
            _columns[column] = column;
        }

        if (_columns.Length > 2 && _names.Length > 0 && IsIndexName(_names[_columns[0]]) && !IsIndexName(_names[_columns[1]]))
        {
            _columns = _columns[1..];
        }
    }

    /// <exception cref="BadLineException">The evidence is not clear.</exception>
    public static Ends Find(TableTop table) =>
        table is { Names: null, Width: 2, FolderNames: [] } && table.Rows.TrueForAll(EdgeHeader.IsIntegerPair)
            ? new Ends(0, 1)
            : new EndsGuess(table).Weigh();

    // The second is what pandas makes of the first when it reads a file and writes it again.
    private static bool IsIndexName(string name) => name is "" or "Unnamed: 0";

    private Ends Weigh()
    {
        if (_columns.Length < 2)
        {
            throw Refusal("the table has fewer than two");
        }

        var first = _table.Pair(_columns[0], _columns[1]);
        if (ByKnownNames(first) is { } known)
        {
            return known;
        }

        var named = NamePair.Find(_names).ConvertAll(pair => _table.Pair(pair.Source, pair.Target))
            .FindAll(pair => !IsMeasure(pair.One) && !IsMeasure(pair.Other) && !pair.Describes(first));
        var others = new Lazy<List<ColumnPair>>(() => OtherPairs().FindAll(pair => !pair.Describes(first)));
        bool firstAreNamed = named.Exists(pair => pair.Has(first.One) && pair.Has(first.Other));
        string? objection = (firstAreNamed ? null : ObjectionByName(first))
            ?? EndsObjections.ByValues(_table, _columns, first, others);
        if (objection is null && firstAreNamed)
        {
            return new Ends(_columns[0], _columns[1]) { AreNamed = true };
        }

        // A pair of names outweighs the order of the columns, but not an overlap as good as its own.
        named = named.FindAll(pair => pair.CouldBeEnds && (objection is not null || !first.IsOneSet
            || (first.One.CountsUp && pair.Has(first.Other)))
            && (objection is not null || pair.Overlap >= 2 * first.Overlap || pair.Has(first.Other) || pair.Has(first.One)));
        if (named is [var only] && (objection is not null || only.Has(first.One) || only.Has(first.Other)))
        {
            return Take(only, "their names are a pair") with { AreNamed = true };
        }

        var rivals = first.IsOneSet && objection is null ? [] : others.Value.FindAll(pair => EndsObjections.IsRival(pair, first));
        if (objection is not null && named.Count == 0 && rivals is [var best] && EndsObjections.IsClearlyBetter(best, first))
        {
            return Take(best, $"they share their values, and {objection}");
        }

        objection ??= (named.Count > 0 ? named : rivals) is [var rival, ..]
            ? $"{_table.Describe(rival.One.Column)} and {_table.Describe(rival.Other.Column)} fit at least as well as the "
                + "first two"
            : ObjectionByFolder(first);
        return objection is null ? new Ends(_columns[0], _columns[1]) { Doubt = Doubt(first, others) } : throw Refusal(objection);
    }

    private static string? Doubt(ColumnPair first, Lazy<List<ColumnPair>> others) =>
        EndsObjections.IfRowsAreNumbered(first, others) is { } rest
            ? "The first column counts up by one, and was read as vertices. If it numbers the rows, pass "
                + $"--columns {rest.One.Column + 1},{rest.Other.Column + 1}."
            : null;

    private Ends? ByKnownNames(ColumnPair first)
    {
        var (source, target) = ColumnNames.FindEnds(_names);
        if ((source < 0 || target < 0) && ColumnNames.FindNumberedEnds(_names, out source, out target) is null)
        {
            return null;
        }

        // Such names are also given to the two ends of a stretch of time.
        var pair = _table.Pair(source, target);
        bool elsewhere = !pair.Has(first.One) && !pair.Has(first.Other);
        if (elsewhere && !pair.IsOneSet && ((pair.One.IsMeasure && pair.Other.IsMeasure) || (first.IsOneSet && first.CouldBeEnds
            && pair.Rows > 0 && ColumnNames.Key(_names[source]) == "start")))
        {
            throw Refusal($"{_table.Describe(source)} and {_table.Describe(target)} look like times or measures");
        }

        return new Ends(source, target) { AreNamed = true };
    }

    private string? ObjectionByName(ColumnPair first)
    {
        var (source, target) = ColumnNames.FindEnds(_names);
        int weight = ColumnNames.FindWeight(_names);
        return (source >= 0 && source != _columns[0]) || (target >= 0 && target != _columns[1])
            ? ObjectionByFolder(first) ?? $"{_table.Describe(Math.Max(source, target))} names only one"
            : (weight == _columns[0] || weight == _columns[1]) && ColumnNames.Key(_names[weight]) != "w"
                ? ObjectionByFolder(first) ?? $"{_table.Describe(weight)} names a weight"
            : _names.Length > 0 && _columns.Length > 2 && ColumnNames.Key(_names[_columns[0]]) is "id" or "edgeid" or "index"
                ? $"{_table.Describe(_columns[0])} may name the row"
            : null;
    }

    /// <summary>Each file holds one value of a folder's column, so no sample can show whether that is an end.</summary>
    private string? ObjectionByFolder(ColumnPair first)
    {
        // Text parts without a header are mostly whole edge lists, in folders by whatever their owner liked.
        bool Suspect(string name) => _table.Names is null && first.Other.Count > 0
            ? ColumnNames.FindEnds([name]) != (-1, -1)
            : !ColumnNames.IsCalendarWord(name) && (ColumnNames.IsThing(name) || _names.Length == 0
                || !ColumnNames.IsThing(_names[_columns[0]]) || !ColumnNames.IsThing(_names[_columns[1]]));

        return !first.IsOneSet && Array.Find(_table.FolderNames, Suspect) is { } folder
            ? $"{Wording.Quote(folder)}, which stands in the folders' names, may be one"
            : null;
    }

    private bool IsMeasure(ColumnProfile column) =>
        column.IsMeasure || (column.IsNumeric && _names.Length > 0 && ColumnNames.IsQuantity(_names[column.Column]));

    private List<ColumnPair> OtherPairs()
    {
        int weight = ColumnNames.FindWeight(_names), count = Math.Min(_columns.Length, WeighedColumns);
        bool CouldBeEnd(int column) => column != weight && !IsMeasure(_table[column]);

        var pairs = new List<ColumnPair>();
        for (int one = 0; one < count; one++)
        {
            for (int other = Math.Max(2, one + 1); other < count; other++)
            {
                if (_table[_columns[one]].Kind == _table[_columns[other]].Kind
                    && CouldBeEnd(_columns[one]) && CouldBeEnd(_columns[other])
                    && _table.Pair(_columns[one], _columns[other]) is { CouldBeEnds: true } pair)
                {
                    pairs.Add(pair);
                }
            }
        }

        return pairs;
    }

    private static Ends Take(ColumnPair pair, string reason) => new(pair.One.Column, pair.Other.Column, reason);

    private BadLineException Refusal(string reason) => new(
        $"it is not clear which columns hold an edge's ends: {reason}. Pass --columns FROM,TO with two of: {_table.Show()}.");
}
