using BspGraph.Formats.Tabular;
using BspGraph.Formats.Text;

namespace BspGraph.Formats.EdgeLists;

/// <summary>All that is needed to read any one line of an edge list by itself.</summary>
internal sealed class EdgeLayout
{
    public EdgeLayout(TableSample sample, ReadOptions options)
    {
        Header = EdgeHeader.Find(sample, options);
        Konect = KonectHeader.Find(sample, options);
        Banner = options.Format is null ? BannerOverEdges.Find(sample) : null;
        Start = Header.FirstRow > 0 ? sample.Rows[Header.FirstRow - 1].End : sample.Start;
        Separator = sample.Separator;
        Names = Header.Names?.Fields;
        var rows = sample.Rows[Header.FirstRow..];
        HasAttributes = Names is null && rows.Count > 0
            && (Separator == ' ' ? rows[0][2] is ['{', ..] : rows[0][2] is "{}" or ['{', '\'', ..]);

        // An unnamed column may be empty in the first rows. Between blanks nothing can be empty, so there the first row decides.
        Width = Math.Max(
            2, Names?.Length ?? (Separator == ' ' && rows.Count > 0 ? rows[0].Width : sample.UsualWidth(Header.FirstRow)));
        Table = new TableTop(Names, HasAttributes ? 2 : Width, rows)
        {
            FolderNames = Array.ConvertAll(sample.File.FolderColumns, column => column.Name),
        };
        if (options.Columns is null && Konect is null)
        {
            ForeignFormats.RefuseByRows(sample, options);
            IdSpelling.RefuseBrackets(sample, rows);
        }

        Columns = ChooseColumns(sample, options);
        Data = Columns.Vertex < 0 ? rows : rows.FindAll(row => !Columns.IsVertexRow(row));
        Spelling = new IdSpelling(rows, Columns, options);
        AnyWidth = Konect is not null || (options.Columns is not null && (Names is null || Separator == ' '));
        IntegerIds = Data.Count > 0
            && 2 * Data.FindAll(row => row.IsInteger(Columns.Source) && row.IsInteger(Columns.Target)).Count > Data.Count;
        DecimalComma = options.DecimalComma ?? (Columns.Weight < 0 ? null : FindDecimalMark());
        DirectionColumn = Names is null ? -1 : ColumnNames.FindNamed(Names, "type");
        if (DirectionColumn >= 0 && !Data.Exists(row => DirectionOf(row) is not null))
        {
            DirectionColumn = -1;
        }
    }

    public EdgeHeader Header { get; }

    public KonectHeader? Konect { get; }

    public BannerOverEdges? Banner { get; }

    public TableTop Table { get; }

    public IdSpelling Spelling { get; }

    /// <summary>The sample's edges.</summary>
    public List<SampleRow> Data { get; }

    /// <summary>The offset past the title and the header.</summary>
    public long Start { get; }

    public byte Separator { get; }

    public string[]? Names { get; }

    public int Width { get; }

    /// <summary>
    /// Whether rows may have more or fewer fields than <see cref="Width"/>, so long as the chosen ones are there.
    /// </summary>
    public bool AnyWidth { get; }

    public EdgeColumns Columns { get; }

    /// <summary>Whether each edge is followed by a Python dictionary, as NetworkX writes by default.</summary>
    public bool HasAttributes { get; }

    /// <summary>Whether most ids in the sample are integers.</summary>
    public bool IntegerIds { get; }

    public bool? DecimalComma { get; }

    /// <summary>Gephi's column that says of each edge whether it is directed, or -1.</summary>
    public int DirectionColumn { get; }

    public bool? DirectionOf(SampleRow row) => DirectionOf(row.Bytes(DirectionColumn));

    public static bool? DirectionOf(ReadOnlySpan<byte> type) =>
        System.Text.Ascii.EqualsIgnoreCase(type, "directed"u8) ? true
        : System.Text.Ascii.EqualsIgnoreCase(type, "undirected"u8) ? false
        : null;

    /// <summary>The fast path, if lines of this layout can take it.</summary>
    public PairScanner? CreateScanner(ReadOptions options)
    {
        bool weighted = Width == 3 && Columns.Weight == 2 && !(DecimalComma ?? Separator == ';');
        bool plain = Columns is { Source: 0, Target: 1 } && Konect is not { Bipartite: true } && !HasAttributes
            && EdgeIntake.IsPlain(options);
        return plain && (weighted || (Width == 2 && Columns.Weight < 0))
            ? new PairScanner(Separator) { Weighted = weighted }
            : null;
    }

    private EdgeColumns ChooseColumns(TableSample sample, ReadOptions options)
    {
        var rows = Table.Rows;
        try
        {
            // These formats say which columns are the ends.
            bool stated = Konect is not null || Banner is not null || sample.File.Extension == ".e";
            var columns = EdgeColumns.Choose(Table, options with
            {
                WeightColumn = HasAttributes ? null : options.WeightColumn,
                Columns = options.Columns ?? (stated && Names is null ? "1,2" : null),
            });

            // Beside pandas' row numbers, its unnamed third column is the fourth.
            int third = Names is ["", "0", "1", "2", ..] ? 3 : 2;
            bool unnamedThird = Table.Width > third && columns.Source < third && columns.Target < third && columns.Weight < 0
                && (Names is null || Names[third] is "" or "2");
            bool misnamed = columns.Weight >= 0 && options.WeightColumn is null && !Table.IsNumeric(columns.Weight)
                && rows.Exists(row => !columns.IsVertexRow(row))
                && (ColumnNames.Key(Names![columns.Weight]) == "value"
                    || rows.TrueForAll(row => row[columns.Weight] == "") && sample.IsWhole);
            return unnamedThird && Konect is not { Weighted: false } && Table.IsNumeric(third) ? columns with { Weight = third }
                : misnamed ? columns with { Weight = -1 }
                : columns;
        }
        catch (BadLineException bad)
        {
            throw sample.File.ErrorAt(Header.Names?.Start ?? (rows.Count > 0 ? rows[0].Start : 0), bad.Message);
        }
    }

    private bool? FindDecimalMark()
    {
        foreach (var row in Data)
        {
            if (DecimalMark.Evidence(row.Bytes(Columns.Weight)) is { } comma)
            {
                return comma;
            }
        }

        return null;
    }
}
